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
    row_channel,
    table,
)
from tempomatch.charts.scene import Scene, ends_of
from tempomatch.charts.timeaxis import TimeAxis
from tempomatch_core.options.charts import ChartOptions

_ROWS = 30


def pairings(scene: Scene, options: ChartOptions) -> Figure:
    """How many pairings start in each slot, or in each bin of slots."""
    title, starts = "Pairings over time", scene.pairings["slot"].to_numpy()
    if options.vertices:
        involved = np.isin(ends_of(scene.pairings), scene.named(options.vertices))
        starts = starts[involved.reshape(2, -1).any(axis=0)]
        scene = scene.noting(f"The {len(starts):,} pairings of the chosen vertices.")
    notes = [scene.headline, *scene.notes]
    if not len(starts):
        return empty(title, notes, "No pairing to show.")
    axis = TimeAxis(scene.grid, *scene.extent, options.width)
    length = axis.bin_slots(options.width // 5)
    (first, last), counts = np.unique(axis.bins(starts, length), axis=1, return_counts=True)
    bins = {"x": axis.at(first), "x2": axis.at(last), "start": axis.texts(first)}
    count = alt.Axis(title=f"pairings starting per {axis.length_text(length)}", **COUNT_AXIS)
    layer = (
        table("bins")
        .mark_rect(color=BLUE, x2Offset=-0.75)
        .encode(axis.x("x"), alt.Y("pairings:Q", axis=count), x2="x2", y2=alt.Y2Datum(0))
        .encode(tooltip=["start:N", "pairings:Q"])
    )
    return Figure(title, notes, [layer], {"bins": pd.DataFrame(bins | {"pairings": counts})})


def busy(scene: Scene, options: ChartOptions) -> Figure:
    """The pairings of each vertex, busiest first. Those that do not fit share a last bar."""
    title = "How busy each vertex is"
    if not len(scene.pairings):
        return empty(title, [scene.headline, *scene.notes], "No pairing to show.")
    load, (first, last) = scene.load(), scene.extent
    scene, shown = scene.rows(options, _ROWS)
    shown = shown[np.argsort(-load[shown], kind="stable")]
    names, counts = [scene.name(vertex) for vertex in shown], load[shown].tolist()
    if len(others := np.setdiff1d(scene.present(), shown)):
        names.append(f"mean of {len(others):,} others")
        counts.append(round(load[others].mean(), 1))
    rows = pd.DataFrame({"row": range(len(names)), "vertex": names, "pairings": counts})
    rows["share"] = rows["pairings"] * (scene.gamma / (last - first))
    base = table("rows").encode(
        alt.X("pairings:Q", axis=alt.Axis(**COUNT_AXIS)),
        row_channel(len(names), grid=False),
        tooltip=["vertex:N", "pairings:Q", alt.Tooltip("share:Q", title="at work", format=".2~p")],
    )
    colour = alt.condition(alt.datum.row < len(shown), alt.value(BLUE), alt.value(GREY))
    layers = [
        base.mark_bar(height=12, cornerRadius=2).encode(x2=alt.X2Datum(0), color=colour),
        base.mark_text(align="left", dx=5, color=MUTED).encode(alt.Text("pairings:Q", format=",")),
    ]
    notes = [scene.headline, *scene.notes]
    return Figure(title, notes, layers, {"rows": rows}, 18 * len(names), names)
