"""Frames as pages of flat JSON rows, or as files to download."""

import json
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pandas as pd
from fastapi import Response
from fastapi.responses import JSONResponse
from pydantic import BaseModel
from pydantic.alias_generators import to_camel

from tempomatch.web.queries import PageOptions
from tempomatch_core.errors import InputError
from tempomatch_core.time.clock import Clock
from tempomatch_loaders.output import write_pairings, write_table

_MEDIA_TYPES = {
    "csv": "text/csv",
    "ics": "text/calendar",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


class Rows(BaseModel):
    """A page of rows. `nextOffset` is where the next page begins, or null if none follows."""

    rows: list[dict[str, Any]]
    total: int
    offset: int
    nextOffset: int | None


RESPONSES: dict[int | str, dict[str, Any]] = {
    200: {"model": Rows, "content": {media: {} for media in _MEDIA_TYPES.values()}}
}


def page_of(frame: pd.DataFrame, paging: PageOptions) -> pd.DataFrame:
    return frame.iloc[paging.offset :].iloc[: paging.limit]


def paged(frame: pd.DataFrame, paging: PageOptions) -> Response:
    """Send a page of rows that are no pairings."""
    return respond(page_of(frame, paging), len(frame), paging)


def respond(
    page: pd.DataFrame, total: int, paging: PageOptions, clock: Clock | None = None
) -> Response:
    """Send a page out of `total` rows. Those with a `clock` are pairings."""
    content = _encoded(page.rename(columns=to_camel), paging.format, clock)
    headers = {"X-Total-Count": str(total)}
    if paging.format in ("ics", "xlsx"):
        name = "pairings" if clock else "rows"
        headers["Content-Disposition"] = f'attachment; filename="{name}.{paging.format}"'
    if paging.format != "json":
        return Response(content, media_type=_MEDIA_TYPES[paging.format], headers=headers)
    end = paging.offset + len(page)
    following = end if paging.offset < end < total else None
    place = {"total": total, "offset": paging.offset, "nextOffset": following}
    return JSONResponse({"rows": json.loads(content)} | place, headers=headers)


def _encoded(frame: pd.DataFrame, extension: str, clock: Clock | None) -> bytes:
    """The same bytes as `--output` writes: ISO times, whole ids, and no spreadsheet formula."""
    if clock is None and extension == "ics":
        raise InputError("Only pairings can be a calendar. Ask for json, csv or xlsx.")
    with TemporaryDirectory() as folder:
        path = Path(folder, f"rows.{extension}")
        if clock is None:
            write_table(frame, path)
        else:
            write_pairings(frame, clock, path)
        return path.read_bytes()
