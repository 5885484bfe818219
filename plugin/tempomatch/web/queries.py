"""The query parameters that several routes share."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Annotated, Any, Literal

from fastapi import Depends, Path, Query

from tempomatch_core.errors import InputError
from tempomatch_core.options import WindowOptions
from tempomatch_core.options.charts import KINDS, ChartOptions
from tempomatch_core.options.values import as_number

DEFAULT_ROWS, MOST_ROWS = 1000, 10_000
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def _text(description: str, **more: Any) -> Any:
    return Query(description=description, **more)


def _period(
    since: Annotated[str, _text("From this ISO time, or epoch milliseconds.", alias="from")] = "",
    to: Annotated[str, _text("Up to this ISO time, or epoch milliseconds.")] = "",
) -> WindowOptions:
    return WindowOptions.parse({"start": _instant("from", since), "end": _instant("to", to)})


def _instant(name: str, text: str) -> datetime | None:
    number = as_number(text)
    try:
        if number is not None:
            return _EPOCH + timedelta(milliseconds=number)
        return datetime.fromisoformat(text) if text else None
    except (OverflowError, ValueError):
        raise InputError(
            f"{name} must be an ISO time such as 2024-03-01T09:00:00Z, or epoch milliseconds, "
            f"not {text!r}."
        ) from None


Period = Annotated[WindowOptions, Depends(_period)]


def _window(
    period: Period,
    start: Annotated[str, _text("As `from`, but a number is in the data's own unit.")] = "",
    end: Annotated[str, _text("As `to`, but a number is in the data's own unit.")] = "",
) -> WindowOptions:
    if (start and period.start) or (end and period.end):
        raise InputError("Give from and to, or start and end, but not both.")
    return WindowOptions.parse({"start": start or period.start, "end": end or period.end})


Span = Annotated[WindowOptions, Depends(_window)]


Vertex = Annotated[
    list[str] | None, _text("Only what concerns the vertex with this id. Repeat it for more.")
]


def _view(
    window: Span,
    vertex: Vertex = None,
    vertices: Annotated[str, _text("Show these vertices, with commas between them.")] = "",
    rows: Annotated[int | None, _text("The most vertices to show.")] = None,
    width: Annotated[int | None, _text("The width in pixels.")] = None,
    title: Annotated[str | None, _text("A title of your own.")] = None,
    skip_gaps: Annotated[
        bool, _text("Skip long empty times, such as nights.", alias="skipGaps")
    ] = False,
) -> ChartOptions:
    shown = {"start": window.start, "end": window.end, "vertices": vertices or None, "rows": rows}
    drawn = {"width": width, "title": title, "skip_gaps": skip_gaps}
    return ChartOptions.parse(shown | drawn).with_vertices(vertex or ())


Kind = Annotated[str, Path(description="The chart.", json_schema_extra={"enum": list(KINDS)})]
View = Annotated[ChartOptions, Depends(_view)]
Search = Annotated[str, _text("Only the ids that contain this text, in any case.")]


@dataclass
class ChoiceOptions:
    """Whose pairings to send, in which order, and with which kind of time."""

    vertex: Vertex = None
    by: Annotated[
        Literal["time", "vertex"],
        _text("The order. By vertex, a pairing comes for each end, as `vertex` and `partner`."),
    ] = "time"
    times: Annotated[
        Literal["own", "millis", "dates"],
        _text("Times in the data's own type, as epoch milliseconds, or epoch numbers as dates."),
    ] = "own"


Choice = Annotated[ChoiceOptions, Depends()]


@dataclass
class PageOptions:
    """Which rows to send, and how."""

    offset: Annotated[int, _text("How many rows to skip.", ge=0, lt=2**62)] = 0
    limit: Annotated[
        int | None,
        _text(f"The most rows. Default: {DEFAULT_ROWS:,}, or all for a file.", ge=0, le=MOST_ROWS),
    ] = None
    format: Annotated[Literal["json", "csv", "xlsx", "ics"], _text("The format of the rows.")] = (
        "json"
    )

    def __post_init__(self) -> None:
        if self.limit is None and self.format == "json":
            self.limit = DEFAULT_ROWS


Paging = Annotated[PageOptions, Depends()]
