"""The schedule: a row for each vertex and a bar for each pairing."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import altair as alt
import pandas as pd

from tempomatch.charts.bars import bars, ends_in, in_lanes, tooltip_of
from tempomatch.charts.figure import (
    BLUE,
    GREY,
    INK,
    LETTER_PIXELS,
    PARTNERS,
    SHADES,
    Figure,
    along,
    empty,
    fitted,
    keyed,
    plot_pixels,
    row_channel,
    row_pixels,
    table,
)
from tempomatch.charts.scene import Scene
from tempomatch.charts.timeaxis import TimeAxis
from tempomatch_core.options.charts import ChartOptions

TITLE = "Schedule"
MOST_BARS = 3000
_MOST_CELLS = 8000
_MOST_LANES = 500
_ROWS = 40
_FEWEST_LETTERS = 3


def schedule(scene: Scene, options: ChartOptions) -> Figure:
    """Bars where they are few enough to draw, and otherwise counts in bins of time."""
    if len(scene.pairings):
        scene, shown = scene.rows(options, _ROWS)
        if len(ends := ends_in(scene, shown)):
            return _drawn(scene, ends, [scene.name(vertex) for vertex in shown], options)
    return empty(TITLE, [scene.headline, *scene.notes], "No pairing to show.")


def _drawn(scene: Scene, ends: pd.DataFrame, names: list[str], options: ChartOptions) -> Figure:
    starts, stops = ends["slot"].to_numpy(), ends["stop"].to_numpy()
    pixels = plot_pixels(options.width, names)
    axis = TimeAxis(scene.grid, int(starts.min()), int(stops.max()), pixels)
    axis = axis.skipping(starts, stops) if options.skip_gaps else axis
    lanes, lane_names = in_lanes(ends, names) if len(ends) <= MOST_BARS else (None, [])
    if lanes is not None and len(lane_names) <= _MOST_LANES:
        figure = _as_bars(scene, bars(scene, ends, axis).assign(row=lanes), lane_names, axis)
    else:
        figure = _as_counts(ends, names, axis)
    return along(axis, replace(figure, notes=[scene.headline, *scene.notes, *figure.notes]))


def _as_bars(scene: Scene, drawn: pd.DataFrame, names: list[str], axis: TimeAxis) -> Figure:
    height, widths = row_pixels(len(names)) - 4, (drawn["x2"] - drawn["x"]) * axis.slot_pixels
    partners = sorted(set(drawn["with"]))
    is_coloured = len(partners) <= len(PARTNERS)
    drawn["label"] = _labels(drawn["with"].tolist(), widths.tolist())
    rows, tooltip = row_channel(len(names)), tooltip_of(drawn)
    base = table("bars").encode(axis.x("x"), rows, tooltip=tooltip)
    # Wide bars get a gap between them. Those thinner than a pixel are widened so that they show.
    stretch = -1.0 if widths.min() > 4 else max(1.2 - widths.min(), 0.0)
    work = base.mark_bar(height=height, x2Offset=stretch, cornerRadius=2, color=BLUE)
    work = work.encode(x2="x2")
    layers = [work.encode(_by_partner(scene, partners, axis.pixels)) if is_coloured else work]
    notes = []
    if (drawn["x3"] > drawn["x2"]).any():
        rest = table("bars").mark_bar(height=height // 4, color=GREY)
        rest = rest.encode(axis.x("x2"), rows, x2="x3")
        # Two legends side by side would not fit a narrow chart.
        layers.insert(0, rest if is_coloured else keyed(rest, "resting", {"resting": GREY}))
        notes += ["A thin bar is a rest."] if is_coloured else []
    if "kept" in drawn:
        outline = base.mark_bar(
            height=height, x2Offset=stretch, cornerRadius=2, fillOpacity=0, stroke=INK
        )
        layers.append(outline.encode(x2="x2").transform_filter(alt.datum.kept == "yes"))
        notes.append("Outlined pairings were kept from an earlier plan.")
    if drawn["label"].any():
        ink = INK if is_coloured else "white"
        text = base.mark_text(color=ink, fontSize=10).encode(axis.x("middle"), text="label:N")
        layers.append(text.transform_calculate(middle="(datum.x + datum.x2) / 2"))
    if not drawn["label"].all():
        notes.append(
            "The colour of a bar tells the partner. Zoom in on a shorter time for their names."
            if is_coloured
            else "Some bars are too narrow for the partner's name. Zoom in on a shorter time."
        )
    return Figure(TITLE, notes, layers, {"bars": drawn}, len(names) * (height + 4), names)


def _by_partner(scene: Scene, partners: list[str], pixels: int) -> alt.Fill:
    """Where the colours are enough for all, each vertex has the same one in every view."""
    count = len(scene.vertices)
    owners = [scene.name(vertex) for vertex in range(count)] if count <= len(PARTNERS) else partners
    scale = alt.Scale(domain=partners, range=[PARTNERS[owners.index(one)] for one in partners])
    entry = 32 + LETTER_PIXELS * max(map(len, partners))
    columns = max(int(pixels // entry), 1)
    legend = alt.Legend(title=None, labelLimit=0, columns=columns)
    return alt.Fill("with:N", scale=scale, legend=legend)


def _labels(names: Sequence[str], widths: Sequence[float]) -> list[str]:
    """The longest form of each name that fits its bar, and that no other name shares."""

    def forms(name: str) -> list[str]:
        words = name.split()
        short = [words[0], "".join(word[0] for word in words)] if len(words) > 1 else []
        return list(dict.fromkeys([name, *short]))

    def label(name: str, pixels: float) -> str:
        own = [form for form in forms(name) if form == name or uses[form] == 1]
        cut = fitted(name, pixels) if pixels >= _FEWEST_LETTERS * LETTER_PIXELS else ""
        second = bisect_left(ordered, cut[:-1]) + 1
        if name.isdigit() or (second < len(ordered) and ordered[second].startswith(cut[:-1])):
            cut = ""
        return next((form for form in own if len(form) * LETTER_PIXELS <= pixels), cut)

    ordered = sorted(set(names))
    uses = Counter(form for name in ordered for form in forms(name))
    return [label(name, width - 4) for name, width in zip(names, widths, strict=True)]


def _as_counts(ends: pd.DataFrame, names: list[str], axis: TimeAxis) -> Figure:
    length = axis.bin_slots(min(axis.pixels // 5, _MOST_CELLS // len(names)))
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
    height = row_pixels(len(names))
    layer = (
        table("cells")
        .transform_calculate(vertex="names[datum.row]")
        .mark_bar(height=height - 2)
        .encode(axis.x("x"), row_channel(len(names), grid=False), shade, x2="x2")
        .encode(tooltip=["vertex:N", "start:N", "pairings:Q"])
    )
    note = (
        f"Too many to draw singly, so counted per {axis.length_text(length)}. "
        "To see the partners, zoom in on a shorter time or choose fewer vertices."
    )
    return Figure(TITLE, [note], [layer], {"cells": cells}, len(names) * height, names)
