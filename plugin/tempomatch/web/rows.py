"""Frames as pages of flat JSON rows, or as CSV."""

import json
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pandas as pd
from fastapi import Response
from fastapi.responses import JSONResponse
from pydantic import BaseModel
from pydantic.alias_generators import to_camel

from tempomatch.charts.scene import overlapping
from tempomatch.web.queries import PageOptions
from tempomatch_core.arrays import Array
from tempomatch_core.options import WindowOptions
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.kinds import TICKS_PER_SECOND, TimeKind
from tempomatch_core.time.window import Window
from tempomatch_loaders.output import write_table
from tempomatch_loaders.tidy import ticks_of


class Rows(BaseModel):
    """A page of rows. `nextOffset` is where the next page begins, or null on the last."""

    rows: list[dict[str, Any]]
    total: int
    offset: int
    nextOffset: int | None


RESPONSES: dict[int | str, dict[str, Any]] = {200: {"model": Rows, "content": {"text/csv": {}}}}


def page_of(frame: pd.DataFrame, paging: PageOptions) -> pd.DataFrame:
    return frame.iloc[paging.offset :].iloc[: paging.limit]


def respond(page: pd.DataFrame, total: int, paging: PageOptions) -> Response:
    """Send a page out of `total` rows."""
    content = _encoded(page.rename(columns=to_camel), paging.format)
    headers = {"X-Total-Count": str(total)}
    if paging.format == "csv":
        return Response(content, media_type="text/csv", headers=headers)
    end = paging.offset + len(page)
    place = {"total": total, "offset": paging.offset, "nextOffset": end if end < total else None}
    return JSONResponse({"rows": json.loads(content)} | place, headers=headers)


def during(frame: pd.DataFrame, window: WindowOptions, clock: Clock) -> pd.DataFrame:
    """The rows whose `start` to `end` overlaps the window."""
    if window.start is None and window.end is None:
        return frame
    spans = _ticks(frame["start"], clock), _ticks(frame["end"], clock)
    return frame[overlapping(Window.of(clock, window), *spans)]


def in_milliseconds(frame: pd.DataFrame, clock: Clock) -> pd.DataFrame:
    """The rows with `start` and `end` as epoch milliseconds."""

    def milliseconds(column: pd.Series) -> Array:
        ticks, per_second = _ticks(column, clock), TICKS_PER_SECOND[clock.unit]
        ticks = ticks if clock.has_instants else clock.from_wall(ticks)
        return ticks * 1000 if per_second == 1 else ticks // (per_second // 1000)

    return frame.assign(start=milliseconds(frame["start"]), end=milliseconds(frame["end"]))


def _ticks(column: pd.Series, clock: Clock) -> Array:
    return ticks_of(column.astype("datetime64[us]") if clock.kind is TimeKind.DATE else column)


def _encoded(frame: pd.DataFrame, extension: str) -> bytes:
    """The same bytes as `--output` writes: ISO times, whole ids, and no spreadsheet formula."""
    with TemporaryDirectory() as folder:
        write_table(frame, path := Path(folder, f"rows.{extension}"))
        return path.read_bytes()
