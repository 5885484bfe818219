"""The pairings counted: over time, and for each vertex."""

import altair as alt
import numpy as np
import pandas as pd

from tempomatch.charts.figure import (
    BLUE,
    COUNT_AXIS,
    GREY,
    MUTED,
    Figure,
    empty,
    plot_pixels,
    row_channel,
    table,
)
from tempomatch.charts.scene import Scene, ends_of
from tempomatch.charts.timeaxis import TimeAxis
from tempomatch_core.model.spans import Spans
from tempomatch_core.options.charts import ChartOptions

_ROWS = 30


def pairings(scene: Scene, options: ChartOptions) -> Figure:
    """How many pairings start in each slot, or in each bin of slots."""
    title, shown = "Pairings over time", scene.pairings
    if options.vertices:
        involved = np.isin(ends_of(shown), scene.named(options.vertices))
        shown = shown[involved.reshape(2, -1).any(axis=0)]
        scene = scene.noting(f"The {len(shown):,} pairings of the chosen vertices.")
    notes = [scene.headline, *scene.notes]
    if not len(shown):
        return empty(title, notes, "No pairing to show.")
    axis = TimeAxis(scene.grid, *scene.extent, plot_pixels(options.width))
    length = axis.bin_slots(options.width // 5)
    (first, last), bin_of, counts = np.unique(
        axis.bins(shown["slot"].to_numpy(), length), axis=1, return_inverse=True, return_counts=True
    )
    bins = pd.DataFrame({"x": axis.at(first), "x2": axis.at(last), "start": axis.texts(first)})
    bins["pairings"], tooltip = counts, ["start:N", "pairings:Q"]
    if "weight" in shown:
        bins["weight"] = np.bincount(bin_of.ravel(), shown["weight"].astype(float).fillna(0))
        tooltip.append("weight:Q")
    count = alt.Axis(title=f"pairings starting per {axis.length_text(length)}", **COUNT_AXIS)
    layer = (
        table("bins")
        .mark_rect(color=BLUE, x2Offset=-0.75)
        .encode(axis.x("x"), alt.Y("pairings:Q", axis=count), x2="x2", y2=alt.Y2Datum(0))
        .encode(tooltip=tooltip)
    )
    return Figure(title, notes, [layer], {"bins": bins}, axis=axis)


def busy(scene: Scene, options: ChartOptions) -> Figure:
    """The pairings of each vertex, busiest first. Those that do not fit share a last bar."""
    title = "How busy each vertex is"
    if not len(scene.pairings):
        return empty(title, [scene.headline, *scene.notes], "No pairing to show.")
    totals = _totals(scene)
    scene, shown = scene.rows(options, _ROWS)
    rows = totals.iloc[shown].sort_values("pairings", ascending=False, kind="stable")
    names = [scene.name(vertex) for vertex in rows.index]
    if len(others := np.setdiff1d(scene.present(), shown)):
        names.append(f"mean of {len(others):,} others")
        rows = pd.concat([rows, totals.iloc[others].mean().to_frame().T.round({"pairings": 1})])
    rows = rows.assign(row=range(len(names)), vertex=names)
    weight = ["weight:Q"] if "weight" in rows else []
    share = alt.Tooltip("share:Q", title="at work", format=".2~p")
    base = table("rows").encode(
        alt.X("pairings:Q", axis=alt.Axis(**COUNT_AXIS)),
        row_channel(len(names), grid=False),
        tooltip=["vertex:N", "pairings:Q", *weight, share],
    )
    colour = alt.condition(alt.datum.row < len(shown), alt.value(BLUE), alt.value(GREY))
    layers = [
        base.mark_bar(height=12, cornerRadius=2).encode(x2=alt.X2Datum(0), color=colour),
        base.mark_text(align="left", dx=5, color=MUTED).encode(alt.Text("pairings:Q", format=",")),
    ]
    notes = [scene.headline, *scene.notes]
    return Figure(title, notes, layers, {"rows": rows}, 18 * len(names), names)


def _totals(scene: Scene) -> pd.DataFrame:
    """For each vertex its pairings, their weight, and the share of the time that it is in any."""
    pairings, ends, (first, last) = scene.pairings, ends_of(scene.pairings), scene.extent
    at_work = Spans(ends, np.tile(pairings["slot"], 2), np.tile(pairings["stop"], 2)).merged()
    slots = np.bincount(at_work.owner, at_work.end - at_work.begin, len(scene.vertices))
    totals = pd.DataFrame({"pairings": scene.load(), "share": slots / (last - first)})
    if "weight" in pairings:
        weights = np.tile(pairings["weight"].astype(float).fillna(0), 2)
        totals["weight"] = np.bincount(ends, weights, len(scene.vertices))
    return totals
