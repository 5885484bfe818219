"""A small line graph: a dot for each candidate and a curve for each conflict."""

import altair as alt
import numpy as np
import pandas as pd

from tempomatch.charts.figure import (
    BLUE,
    GREY,
    Figure,
    along,
    arcs,
    empty,
    plot_pixels,
    row_channel,
    table,
)
from tempomatch.charts.scene import Scene, among, around
from tempomatch.charts.timeaxis import TimeAxis
from tempomatch_core.arrays import Array
from tempomatch_core.errors import InputError
from tempomatch_core.model.line_graph import conflicts
from tempomatch_core.model.problem import Problem
from tempomatch_core.options.charts import ChartOptions

TITLE = "Line graph"
MOST_NODES = 60
_EXCERPT_NODES, _EXCERPT_VERTICES, _EXCERPT_SLOTS = 24, 6, 12
_ROW_PIXELS = 30
_MARGIN = 40


def line_graph(scene: Scene, options: ChartOptions) -> Figure:
    """Each candidate at its start, in the row of its pair. No curve joins two pairings."""
    if scene.candidates is None:
        raise InputError("The line graph needs the candidates of the papers' plain problem.")
    nodes = scene.candidates
    if options.vertices:
        nodes = around(nodes, scene.named(options.vertices))
    if len(nodes) > MOST_NODES:
        nodes = _excerpt(nodes)
    if not len(nodes):
        return empty(TITLE, [scene.headline, *scene.notes], "No candidate to show.")
    source, target, slot = (nodes[column].to_numpy() for column in ("source", "target", "slot"))
    ends = conflicts(Problem(source, target, slot, len(scene.vertices), scene.gamma, scene.delta))
    counts = f"Candidates shown: {len(nodes):,}. Conflicts between them: {len(ends[0]):,}."
    if len(nodes) < len(scene.candidates):
        counts = f"An excerpt of {len(scene.candidates):,} candidates. {counts}"
    pairs, row = np.unique(np.column_stack([source, target]), axis=0, return_inverse=True)
    names = [f"{scene.name(one)} – {scene.name(other)}" for one, other in pairs]
    pixels = max(plot_pixels(options.width, names) - 2 * _MARGIN, _MARGIN)
    axis = TimeAxis(scene.grid, int(slot[0]), int(slot[-1]) + 1, pixels, _MARGIN)
    axis = axis.skipping(slot, slot + 1) if options.skip_gaps else axis
    dots = pd.DataFrame({"x": axis.at(slot), "row": row, "start": axis.texts(slot)})
    dots["kind"] = np.where(nodes["chosen"], "pairing", "candidate")
    place = axis.x("x"), row_channel(len(pairs), grid=False)
    layers = [arcs("curves", color=GREY, strokeWidth=1, opacity=0.7).encode(*place), _dots(place)]
    tables = {"dots": dots, "curves": _curves(dots, *ends, axis)}
    notes = [scene.headline, *scene.notes, counts]
    return along(axis, Figure(TITLE, notes, layers, tables, len(pairs) * _ROW_PIXELS, names))


def _excerpt(nodes: pd.DataFrame) -> pd.DataFrame:
    """The candidates of a few neighbours, over the few slots in which they have the most."""
    pairs = nodes.value_counts(["source", "target"]).index.to_frame().to_numpy()
    near = pairs[np.isin(pairs, pairs[0]).any(axis=1)]
    nodes = among(nodes, pd.unique(near.ravel())[:_EXCERPT_VERTICES])
    since_first = nodes["slot"].to_numpy() - nodes["slot"].iloc[0]
    ends = np.searchsorted(since_first - _EXCERPT_SLOTS, since_first)
    first = int(np.argmax(np.minimum(ends - np.arange(len(nodes)), _EXCERPT_NODES)))
    return nodes.iloc[first : ends[first]].head(_EXCERPT_NODES)


def _dots(place: tuple[alt.X, alt.Y]) -> alt.Chart:
    kinds = ["candidate", "pairing"]
    return (
        table("dots")
        .transform_calculate(pair="names[datum.row]")
        .mark_point(opacity=1, size=110, stroke=BLUE, strokeWidth=1.5)
        .encode(*place, tooltip=["pair:N", "start:N", "kind:N"])
        .encode(
            alt.Fill("kind:N", scale=alt.Scale(domain=kinds, range=["white", BLUE]), title=None)
        )
    )


def _curves(dots: pd.DataFrame, first: Array, second: Array, axis: TimeAxis) -> pd.DataFrame:
    """Curves along a row or a column bend, so as not to run through the dots between their ends."""
    x, row = dots["x"].to_numpy(), dots["row"].to_numpy()
    pixel = axis.pixel
    passed = np.maximum(abs(row[first] - row[second]) - 1, 0)
    across = np.where(x[first] == x[second], 28 * np.sqrt(passed), 0)
    slots = x[second] - x[first]
    down = np.where((row[first] == row[second]) & (slots > 1.5), -0.7, 0)
    middle = (x[first] + x[second]) / 2 + across * pixel, (row[first] + row[second]) / 2 + down
    return pd.DataFrame(
        {
            "x": np.column_stack([x[first], middle[0], x[second]]).tolist(),
            "row": np.column_stack([row[first], middle[1], row[second]]).tolist(),
        }
    )
