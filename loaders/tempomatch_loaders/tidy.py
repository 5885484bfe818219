"""The tidy frame: what every reader returns and the Neo4j loader takes."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tempomatch_core.time.clock import Clock
from tempomatch_core.time.kinds import TimeKind


@dataclass(frozen=True)
class Tidy:
    """Rows of `source`, `target` and `time`, with `end` where they are intervals.

    Where the options name them, there are also `weight` (float64), `request` (the one column with
    missing cells), `length` (text such as 3 or 90m), `place`, and `timeless` for wishes without
    a time. In visits and calendars, `source` and `target` are the same.
    If it is `bipartite`, one id in both columns is two vertices.

    Ids are int64 or text, alike in both columns. Loops and repeats remain.
    Times are int64 or float64 for NUMBER, naive datetime64 for DATE and LOCAL, and datetime64
    in UTC for ZONED. An interval is `[time, end)`, and `end` is never before `time`.
    `notes` are sentences for the summary: how the input was read, and what was skipped.
    `zone` is the zone or offset that the times were written in, unless that is UTC.
    """

    frame: pd.DataFrame
    kind: TimeKind
    notes: tuple[str, ...] = ()
    bipartite: bool = False
    zone: str | None = None


def ticks_of(times: pd.Series) -> NDArray[Any]:
    """A time column as *ticks*: its own numbers, or microseconds since 1970."""
    if times.dtype.kind != "M":
        return times.to_numpy(np.float64 if times.dtype.kind == "f" else np.int64)
    if times.dt.tz is not None:
        times = times.dt.tz_convert(None)
    return times.to_numpy().astype("datetime64[us]").view(np.int64)


def times_of(ticks: NDArray[Any], clock: Clock) -> pd.Series:
    """Ticks as a column of the user's own time type."""
    if clock.kind is TimeKind.NUMBER:
        return pd.Series(ticks)
    times = pd.Series(ticks.astype("datetime64[us]"))
    if clock.kind is TimeKind.ZONED:
        return times.dt.tz_localize("UTC").dt.tz_convert(clock.timezone)
    return times.dt.date if clock.kind is TimeKind.DATE else times


def column_of(values: NDArray[Any]) -> pd.Series:
    """Values as a column of their own type. Beside an empty cell, integers do not become floats."""
    column = pd.Series(values, dtype=object)
    is_whole = pd.api.types.infer_dtype(column) == "integer"
    return column if is_whole and column.isna().any() else column.infer_objects()
