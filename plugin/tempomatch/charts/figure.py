"""What all charts share: colours, type, rows of names, arcs, and the frame around the marks."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from textwrap import wrap
from typing import Any

import altair as alt
import pandas as pd

from tempomatch.charts.text import drawable
from tempomatch.charts.timeaxis import TimeAxis
from tempomatch_core.options.charts import ChartOptions

# Blue against orange or grey stays distinct with every common kind of colour blindness.
BLUE, PALE_BLUE, ORANGE = "#1f77c4", "#a9cdee", "#d9730d"
GREY, FAINT, INK, MUTED = "#9aa4b1", "#e3e7ec", "#1c2430", "#596473"
SHADES = ["#d3e5f6", "#4b93d3", "#123f6b"]
# Paul Tol's "light" scheme, which was made for labelled cells and for colour-blind readers.
PARTNERS = [
    *("#77aadd", "#ee8866", "#eedd88", "#ffaabb", "#99ddff"),
    *("#44bb99", "#bbcc33", "#aaaa00", "#dddddd"),
]

COUNT_AXIS: dict[str, Any] = {
    "format": ",d",
    "labelExpr": "datum.value % 1 ? '' : datum.label",
    "tickMinStep": 1,
    "tickCount": 5,
}

_CONFIG = {
    "font": "Helvetica Neue, Helvetica, Arial, Liberation Sans, sans-serif",
    "view": {"stroke": None},
    "mark": {"aria": False},
    "bar": {"orient": "horizontal"},
    "title": {
        "anchor": "start",
        "offset": 14,
        "color": INK,
        "fontSize": 15,
        "subtitleColor": MUTED,
        "subtitleFontSize": 12,
        "subtitlePadding": 6,
        "subtitleLineHeight": 17,
    },
    "axis": {
        "labelColor": MUTED,
        "labelFontSize": 11,
        "labelPadding": 6,
        "labelSeparation": 8,
        "titleColor": MUTED,
        "titleFontWeight": "normal",
        "titlePadding": 10,
        "domainColor": GREY,
        "tickColor": GREY,
        "gridColor": FAINT,
    },
    "axisX": {"grid": False},
    "axisY": {"domain": False, "ticks": False},
    "legend": {
        "orient": "bottom",
        "direction": "horizontal",
        "offset": 10,
        "columnPadding": 16,
        "labelColor": MUTED,
        "labelFontSize": 11,
        "gradientThickness": 8,
        "titleColor": MUTED,
        "titleFontWeight": "normal",
    },
}
LETTER_PIXELS = 6.2
_PADDING = 16


@dataclass(frozen=True)
class Figure:
    """Layers over named tables. `notes` go under the title, and say what is not shown.

    Users' names reach a chart only as data, in `tables` and `row_names`, never in an expression.
    A figure with an `axis` tells a page the times along it, so that dragging can zoom in.
    """

    title: str
    notes: Sequence[str]
    layers: Sequence[alt.Chart]
    tables: Mapping[str, pd.DataFrame]
    height: int = 240
    row_names: Sequence[str] = field(default=())
    axis: TimeAxis | None = None

    def spec(self, options: ChartOptions) -> dict[str, Any]:
        """The figure as Vega-Lite."""
        title = self.title if options.title is None else drawable(options.title)
        letters = int((options.width - 2 * _PADDING) / LETTER_PIXELS)
        subtitle = [line for note in self.notes for line in wrap(note, letters)]
        labels = [fitted(name, options.width / 3) for name in self.row_names]
        # Checking a spec against the schema costs more than making it, so only the tests do.
        spec = alt.layer(*self.layers).to_dict(validate=False)
        return spec | {
            "title": {"text": title, "subtitle": subtitle},
            "description": " ".join([f"{title}:", *self.notes]),
            "usermeta": {
                "notes": list(self.notes),
                "stops": self.axis.stops() if self.axis else [],
            },
            "width": options.width,
            "height": self.height,
            # Streamlit fails on a padding that is one number.
            "padding": dict.fromkeys(("left", "top", "right", "bottom"), _PADDING),
            "autosize": {"type": "fit-x", "contains": "padding"},
            "params": [
                {"name": "names", "value": list(self.row_names)},
                {"name": "labels", "value": labels},
            ],
            "datasets": {name: _records(table) for name, table in self.tables.items()},
            "config": _CONFIG,
        }


def empty(title: str, notes: Sequence[str], reason: str) -> Figure:
    """A chart that says why it has nothing to show."""
    text = table("reason").mark_text(color=MUTED, fontSize=13).encode(text="reason:N")
    return Figure(title, notes, [text], {"reason": pd.DataFrame({"reason": [reason]})}, height=80)


def along(axis: TimeAxis, figure: Figure) -> Figure:
    """A figure with its time axis, and a band for each gap in that."""
    if not axis.gaps:
        return replace(figure, axis=axis)
    begin, end = zip(*axis.gaps, strict=True)
    gaps = {"x": axis.at(begin), "x2": axis.at(end)}
    times = {"skipped from": axis.texts(begin), "to": axis.texts(end)}
    bands = table("gaps").mark_rect(color=FAINT, xOffset=1, x2Offset=-2)
    bands = bands.encode(axis.x("x"), x2="x2", tooltip=["skipped from:N", "to:N"])
    return replace(
        figure,
        notes=[*figure.notes, "Grey bands stand for empty times that are skipped."],
        layers=[bands, *figure.layers],
        tables={**figure.tables, "gaps": pd.DataFrame(gaps | times)},
        axis=axis,
    )


def table(name: str) -> alt.Chart:
    """A layer over one of the figure's tables."""
    return alt.Chart(alt.NamedData(name=name))


def plot_pixels(width: int, row_names: Sequence[str] = ()) -> int:
    """About how much of a chart's width is left once the labels on the left have had theirs."""
    labels = min(LETTER_PIXELS * max(map(len, row_names), default=8), width / 3)
    return int(width - 2 * _PADDING - labels)


def row_channel(rows: int, grid: bool = True) -> alt.Y:
    """Row numbers from the top, labelled with the figure's `row_names`."""
    axis = alt.Axis(
        values=list(range(rows)),
        labelExpr="labels[datum.value]",
        labelLimit=0,
        labelOverlap=False,
        title=None,
        grid=grid,
    )
    scale = alt.Scale(domain=[rows - 0.5, -0.5], nice=False, zero=False, padding=0)
    return alt.Y("row:Q", scale=scale, axis=axis, stack=None)


def fitted(text: str, pixels: float) -> str:
    """Shorten a label. Vega's own limits cut an emoji in two, which its renderer then refuses."""
    letters = int(pixels / LETTER_PIXELS)
    return text if len(text) <= letters else text[: letters - 1] + "…"


def row_pixels(rows: int) -> int:
    return 30 if rows <= 12 else 20 if rows <= 24 else 15


def keyed(layer: alt.Chart, label: str, colours: Mapping[str, str], symbol: str = "square") -> Any:
    """Colour a layer as `label`, which is one entry in a legend of these `colours`."""
    colour = alt.Color(
        "key:N",
        scale=alt.Scale(domain=list(colours), range=list(colours.values())),
        legend=alt.Legend(title=None, symbolType=symbol, symbolOpacity=1, symbolStrokeWidth=2),
    )
    return layer.transform_calculate(key=json.dumps(label)).encode(colour)


def arcs(name: str, **mark: Any) -> alt.Chart:
    """A curve for each row of a table whose `x` and `row` are lists: its start, bend and end."""
    return (
        table(name)
        .transform_window(arc="row_number()")
        .transform_flatten(["x", "row"])
        .transform_window(point="row_number()")
        .mark_line(interpolate="basis", strokeCap="round", **mark)
        .encode(detail="arc:N", order="point:Q")
    )


def _records(frame: pd.DataFrame) -> list[dict[str, Any]]:
    return json.loads(frame.to_json(orient="records", double_precision=15))
