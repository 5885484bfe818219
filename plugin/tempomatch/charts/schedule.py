"""The schedule: a row for each vertex and a bar for each pairing."""

from dataclasses import replace

import altair as alt
import numpy as np
import pandas as pd

from tempomatch.charts.figure import (
    BLUE,
    PALE_BLUE,
    SHADES,
    Figure,
    empty,
    fitted,
    keyed,
    row_channel,
    row_pixels,
    table,
)
from tempomatch.charts.scene import Scene, ends_of
from tempomatch.charts.timeaxis import TimeAxis
from tempomatch_core.arrays import Int64
from tempomatch_core.options.charts import ChartOptions

TITLE = "Schedule"
TOOLTIP = ["vertex:N", "with:N", "start:N", "end:N"]
MOST_BARS = 3000
_MOST_CELLS = 8000
_ROWS = 40
_COLOURS = {"at work": BLUE, "resting": PALE_BLUE}

_Marks = tuple[list[alt.Chart], dict[str, pd.DataFrame]]


def schedule(scene: Scene, options: ChartOptions) -> Figure:
    """Bars where they are few enough to draw, and otherwise counts in bins of time."""
    if not len(scene.pairings):
        return empty(TITLE, [scene.headline, *scene.notes], "No pairing to show.")
    axis = TimeAxis(scene.grid, *replace(scene, edges=None).extent, options.width)
    scene, shown = scene.rows(options, _ROWS)
    if scene.load()[shown].sum() <= MOST_BARS:
        layers, tables = _as_bars(scene, shown, axis)
    else:
        length = axis.bin_slots(min(options.width // 6, _MOST_CELLS // len(shown)))
        scene = scene.noting(f"Too many to draw singly, so counted per {axis.length_text(length)}.")
        layers, tables = _as_counts(scene, shown, axis, length)
    height, names = len(shown) * row_pixels(len(shown)), [scene.name(vertex) for vertex in shown]
    return Figure(TITLE, [scene.headline, *scene.notes], layers, tables, height, names)


def bars(scene: Scene, shown: Int64, axis: TimeAxis) -> pd.DataFrame:
    """A bar for each end of a pairing that has a row. Its rest lasts from `x2` to `x3`."""
    ends = _ends(scene, shown)
    slots = ends["slot"].to_numpy()
    rested = slots + np.minimum(axis.last - slots, scene.delta)
    return pd.DataFrame(
        {
            "row": ends["row"].to_numpy(),
            "x": axis.at(slots),
            "x2": axis.at(slots, later=scene.gamma),
            "x3": axis.at(rested),
            "vertex": [scene.name(shown[row]) for row in ends["row"]],
            "with": [scene.name(partner) for partner in ends["partner"]],
            "start": axis.texts(slots),
            "end": axis.texts(slots, later=scene.gamma),
        }
    )


def _ends(scene: Scene, shown: Int64) -> pd.DataFrame:
    vertices = ends_of(scene.pairings)
    ends = pd.DataFrame(
        {
            "row": pd.Index(shown).get_indexer(vertices),
            "partner": np.roll(vertices, len(scene.pairings)),
            "slot": np.tile(scene.pairings["slot"], 2),
        }
    )
    return ends[ends["row"] >= 0]


def _as_bars(scene: Scene, shown: Int64, axis: TimeAxis) -> _Marks:
    height, width = row_pixels(len(shown)) - 4, scene.gamma * axis.slot_pixels
    rows, base = row_channel(len(shown)), table("bars")
    # Wide bars get a gap between them. Those thinner than a pixel are widened so that they show.
    stretch = -1.0 if width > 4 else max(1.2 - width, 0.0)
    work = base.mark_bar(height=height, x2Offset=stretch, cornerRadius=2, color=BLUE)
    layers = [work.encode(axis.x("x"), rows, x2="x2", tooltip=TOOLTIP)]
    if scene.delta > scene.gamma:
        rest = base.mark_bar(height=height // 3).encode(axis.x("x2"), rows, x2="x3")
        layers = [keyed(rest, "resting", _COLOURS), keyed(layers[0], "at work", _COLOURS)]
    drawn = bars(scene, shown, axis)
    if width >= 24:
        drawn["label"] = [fitted(name, width - 6) for name in drawn["with"]]
        partner = base.mark_text(align="left", dx=4, color="white", fontSize=10)
        layers.append(partner.encode(axis.x("x"), rows, text="label:N", tooltip=TOOLTIP))
    return layers, {"bars": drawn}


def _as_counts(scene: Scene, shown: Int64, axis: TimeAxis, length: int) -> _Marks:
    ends = _ends(scene, shown)
    first, last = axis.bins(ends["slot"].to_numpy(), length)
    cells = ends.assign(first=first, last=last).value_counts(["row", "first", "last"], sort=False)
    cells = cells.reset_index(name="pairings")
    cells = cells[["row", "pairings"]].assign(
        x=axis.at(cells["first"]), x2=axis.at(cells["last"]), start=axis.texts(cells["first"])
    )
    shade = alt.Color(
        "pairings:Q",
        scale=alt.Scale(range=SHADES, interpolate="lab", domainMin=1),
        legend=alt.Legend(title=f"pairings per {axis.length_text(length)}", format="d"),
    )
    layer = (
        table("cells")
        .transform_calculate(vertex="names[datum.row]")
        .mark_bar(height=row_pixels(len(shown)) - 2)
        .encode(axis.x("x"), row_channel(len(shown), grid=False), shade, x2="x2")
        .encode(tooltip=["vertex:N", "start:N", "pairings:Q"])
    )
    return [layer], {"cells": cells}
