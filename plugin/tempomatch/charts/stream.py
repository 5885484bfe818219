"""The link stream as the papers draw it, with the matching picked out."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.sparse import csr_array
from scipy.sparse.csgraph import reverse_cuthill_mckee

from tempomatch.charts.bars import bars, ends_in, tooltip_of
from tempomatch.charts.figure import (
    BLUE,
    GREY,
    PALE_BLUE,
    Figure,
    along,
    arcs,
    empty,
    keyed,
    plot_pixels,
    row_channel,
    row_pixels,
    table,
)
from tempomatch.charts.scene import Scene, among, around, ends_of, links
from tempomatch.charts.timeaxis import TimeAxis
from tempomatch_core.arrays import Int64
from tempomatch_core.errors import InputError
from tempomatch_core.options.charts import ChartOptions

TITLE = "Link stream"
MOST_ARCS = 800
_ROWS = 24
_ROWS_IN_ORDER_OF_ID = 12
_PIXELS_A_SLOT = 28
_COLOURS = {"timed edge": GREY, "pairing": BLUE}


def stream(whole: Scene, options: ChartOptions) -> Figure:
    """A line for each vertex, time across, and an arc for each timed edge."""
    if whole.edges is None:
        raise InputError("A stored run keeps no timed edges. Match again to draw its stream.")
    scene, shown = _excerpt(whole, whole.edges, options)
    edges = scene.edges
    if edges is None or not len(edges):
        return empty(TITLE, [scene.headline, *scene.notes], "No timed edge to show.")
    names = [scene.name(vertex) for vertex in shown]
    first, last = int(edges["slot"].min()), int(edges["slot"].max()) + 1
    axis = TimeAxis(scene.grid, first, last, plot_pixels(options.width, names), margin=12)
    if options.skip_gaps:
        axis = axis.skipping(edges["slot"].to_numpy(), edges["slot"].to_numpy() + 1)
    if len(edges) < len(whole.edges):
        scene = scene.noting(
            f"An excerpt: {len(edges):,} of {len(whole.edges):,} timed edges, "
            f"{len(shown):,} of {len(whole.present()):,} vertices, "
            f"{' to '.join(axis.texts([first, last]))}."
        )
    curves, used = _curves(edges, shown, axis), _used(edges, scene)
    drawn = bars(scene, ends_in(scene, shown), axis)
    place = axis.x("x"), row_channel(len(shown))
    layers = [
        table("bars")
        .mark_bar(
            height=8,
            cornerRadius=4,
            xOffset=-4,
            x2Offset=-min(6, axis.slot_pixels / 3),
            color=PALE_BLUE,
            clip=True,
        )
        .encode(*place, x2="x2", tooltip=tooltip_of(drawn)),
        keyed(arcs("idle", strokeWidth=1).encode(*place), "timed edge", _COLOURS, "stroke"),
        keyed(arcs("used", strokeWidth=1.75).encode(*place), "pairing", _COLOURS, "stroke"),
    ]
    figure = Figure(
        TITLE,
        [scene.headline, *scene.notes],
        layers,
        {"idle": curves[~used], "used": curves[used], "bars": drawn},
        len(shown) * row_pixels(len(shown)),
        names,
    )
    return along(axis, figure)


def _excerpt(scene: Scene, edges: pd.DataFrame, options: ChartOptions) -> tuple[Scene, Int64]:
    """As much of the stream as stays legible, and its vertices from top to bottom."""
    shown = scene.named(options.vertices) if options.vertices else None
    if shown is not None:
        edges = around(edges, shown)
        scene = replace(scene, pairings=around(scene.pairings, shown))
    if len(edges) > MOST_ARCS and options.start is None:
        first, last = _busiest_stretch(edges, scene.pairings, options.width // _PIXELS_A_SLOT)
        edges = edges[edges["slot"].between(first, last)]
    if shown is None or len(shown) == 1:
        shown = _closest(edges, _during(edges, scene), options.rows or _ROWS)
        edges = among(edges, shown)
        shown = _untangled(edges, shown)
    if len(edges) > MOST_ARCS:
        slots = np.sort(edges["slot"])
        edges = edges[edges["slot"] <= max(slots[MOST_ARCS] - 1, slots[0])]
    return replace(scene, edges=edges, pairings=among(_during(edges, scene), shown)), shown


def _during(edges: pd.DataFrame, scene: Scene) -> pd.DataFrame:
    """The pairings that are at work at some time between the first and the last of `edges`."""
    first, last, pairings = edges["slot"].min(), edges["slot"].max(), scene.pairings
    return pairings[(first < pairings["stop"]) & (pairings["slot"] <= last)]


def _busiest_stretch(edges: pd.DataFrame, pairings: pd.DataFrame, length: int) -> tuple[int, int]:
    """The ends of the `length` occupied slots in a row in which the most pairings start."""
    occupied, starts = np.unique(edges["slot"]), np.sort(pairings["slot"])
    last = occupied[min(length, len(occupied)) - 1 :]
    first = occupied[: len(last)]
    best = np.argmax(np.searchsorted(starts, last, "right") - np.searchsorted(starts, first))
    return first[best], last[best]


def _closest(edges: pd.DataFrame, pairings: pd.DataFrame, most: int) -> Int64:
    """The ends of the pairs with the most pairings, then of those with the most timed edges."""
    pairs = [
        frame.value_counts(["source", "target"]).index[: most**2] for frame in (pairings, edges)
    ]
    ends = np.concatenate([index.to_frame().to_numpy(np.int64).ravel() for index in pairs])
    return np.sort(pd.unique(ends)[:most])


def _untangled(edges: pd.DataFrame, shown: Int64) -> Int64:
    """Put linked vertices near each other, which keeps the arcs short."""
    if len(shown) <= _ROWS_IN_ORDER_OF_ID:
        return shown
    source, target = np.split(np.searchsorted(shown, ends_of(edges)), 2)
    linked = csr_array((np.ones(len(edges)), (source, target)), shape=(len(shown), len(shown)))
    return shown[reverse_cuthill_mckee(linked)]


def _used(edges: pd.DataFrame, scene: Scene) -> pd.Series:
    """Mark the timed edges that a pairing is made of."""
    ends = np.sort(scene.pairings[["source", "target"]].to_numpy(edges["source"].dtype))
    spans = links(ends[:, 0], ends[:, 1], scene.pairings["slot"].to_numpy())
    spans["stop"] = pd.array(scene.pairings["stop"].to_numpy(), "Int64")
    ordered = edges.sort_values("slot")
    latest = pd.merge_asof(ordered, spans.sort_values("slot"), on="slot", by=["source", "target"])
    used = (latest["slot"] < latest["stop"]).fillna(False).astype(bool)
    return used.set_axis(ordered.index).reindex(edges.index)


def _curves(edges: pd.DataFrame, shown: Int64, axis: TimeAxis) -> pd.DataFrame:
    """Longer arcs bend further, so that those of one slot do not cover each other."""
    one, other = np.split(pd.Index(shown).get_indexer(ends_of(edges)), 2)
    x = axis.at(edges["slot"])
    bend = np.minimum(0.45 * np.sqrt(abs(one - other)), 1.4) * np.clip(axis.slot_pixels, 14, 36)
    return pd.DataFrame(
        {
            "x": np.column_stack([x, x + bend * axis.pixel, x]).tolist(),
            "row": np.column_stack([one, (one + other) / 2, other]).tolist(),
        },
        index=edges.index,
    )
