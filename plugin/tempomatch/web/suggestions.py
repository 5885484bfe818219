"""Options that give some data a useful schedule at the first try."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta
from math import floor, log10
from typing import Any

import numpy as np

from tempomatch.charts.dates import are_dates
from tempomatch.procedures.posing.slots import slotted
from tempomatch.procedures.posing.times import coarsest
from tempomatch.procedures.suggestion import suggested_resolution
from tempomatch_core.model.stream import Beside, Stream, rows_of
from tempomatch_core.options import Options
from tempomatch_core.options.values import as_number, as_text_or_number
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.kinds import TICKS_PER_SECOND, TimeKind

_SECOND, _MINUTE = timedelta(seconds=1), timedelta(minutes=1)
_HOUR, _DAY = timedelta(hours=1), timedelta(days=1)
# A round length of a meeting, and the slot to use for it where the data's times are not round.
_MEETINGS = {
    _SECOND: _SECOND,
    _MINUTE: _MINUTE,
    5 * _MINUTE: 5 * _MINUTE,
    15 * _MINUTE: 5 * _MINUTE,
    30 * _MINUTE: 15 * _MINUTE,
    _HOUR: 15 * _MINUTE,
    _DAY: _DAY,
}
_FINEST_APPOINTMENT = 5 * _MINUTE
_MOST_SLOTS_A_ROW = 100
_FEW = 1000
# Whole numbers that span more than this are far more often seconds than slots.
_SECONDS_FROM = 10**5


def suggestions(stream: Stream, clock: Clock, options: Options) -> dict[str, Any]:
    """Lengths that suit the times as they were read, and the rules that most would expect."""
    tables = list(timed_tables(stream))
    if stream.length is not None:
        return {}
    if not tables:
        return {"gamma": 1}
    times = tables[0].time
    is_dated = options.time_unit is not None or are_dates(times, clock)
    if not is_dated and times.dtype.kind == "i" and np.ptp(times) > _SECONDS_FROM:
        in_units = options.model_copy(update={"time_unit": clock.unit})
        return {"time_unit": clock.unit} | suggestions(stream, clock, in_units)
    found = _lengths(stream, tables, clock, options, is_dated)
    if stream.visited is not None:
        return found | {"max_per_pair": 1}
    if len(stream) > _FEW or stream.places or stream.request or stream.timeless is not None:
        return found
    return found | {"prefer": "variety", "keep_direction": True}


def _lengths(
    stream: Stream, tables: list[Stream], clock: Clock, options: Options, is_dated: bool
) -> dict[str, Any]:
    if tables[0].end is None:
        return _of_moments(stream, clock, options, is_dated)
    lengths = [one.end - one.time for one in tables if one.end is not None]
    typical = min(float(np.median(some)) for some in lengths)
    found = _of_numbers(tables, typical)
    if is_dated:
        found = _of_durations(stream, options, typical / TICKS_PER_SECOND[clock.unit] * _SECOND)
    are_pairs = stream.visited is None and stream.timeless is None
    return found | ({"whole_slots": True} if are_pairs and typical else {})


def timed_tables(stream: Stream) -> Iterator[Stream]:
    """The rows that have times, and then the calendars."""
    rows = stream if stream.timeless is None else rows_of(stream, ~stream.timeless)
    return (table for table in (rows, *stream.beside.calendars) if len(table))


def _of_durations(stream: Stream, options: Options, typical: timedelta) -> dict[str, Any]:
    """The longest round meeting that most intervals have room for, up to an hour within a day."""
    gamma = max((length for length in _MEETINGS if length <= typical), default=_SECOND)
    gamma = _DAY if stream.kind is TimeKind.DATE else gamma
    found = {"gamma": as_text_or_number(gamma)}
    # Left open, the resolution follows whatever length the user asks for.
    step = coarsest(stream, options.model_copy(update={"whole_slots": True}), [gamma])
    if step is None or not min(_FINEST_APPOINTMENT, gamma) <= step <= gamma:
        found["resolution"] = as_text_or_number(_MEETINGS[gamma])
    return found


def _of_numbers(tables: list[Stream], typical: float) -> dict[str, Any]:
    are_whole = all(table.time.dtype.kind == "i" for table in tables)
    if not typical or (are_whole and typical <= _MOST_SLOTS_A_ROW):
        return {"gamma": 1}
    return {"gamma": 1, "resolution": as_number(10.0 ** floor(log10(typical / 2)))}


def _of_moments(stream: Stream, clock: Clock, options: Options, is_dated: bool) -> dict[str, Any]:
    """One slot, or two where a pair's rows mostly come in twos."""
    stream = replace(stream, beside=Beside())
    resolution = _appointments(stream, clock) if is_dated else _few_steps(stream)
    if resolution is None:
        whole = Options.parse({"timezone": options.timezone, "time_unit": options.time_unit})
        found = suggested_resolution(stream, clock, whole, float(np.ptp(stream.time)))
        resolution = Options.parse({"resolution": found or 1}).resolution or 1
    if is_dated and not isinstance(resolution, timedelta):
        ticks = clock.length("resolution", resolution)
        resolution = float(ticks / TICKS_PER_SECOND[clock.unit]) * _SECOND or resolution
    edges = slotted(stream, options.model_copy(update={"resolution": resolution})).edges
    goes_on = (
        (np.diff(edges.slot) == 1) & (np.diff(edges.source) == 0) & (np.diff(edges.target) == 0)
    )
    runs = np.diff(np.flatnonzero(np.concatenate([[True], ~goes_on, [True]])))
    slots = 2 if np.median(runs) == 2 else 1
    gamma = slots * resolution if isinstance(resolution, timedelta) else slots
    return {"gamma": as_text_or_number(gamma), "resolution": as_text_or_number(resolution)}


def _few_steps(stream: Stream) -> int | float | timedelta | None:
    """The step of whole numbers that count few slots, such as rounds or days."""
    if (stream.time % 1).any():
        return None
    step = int(np.gcd.reduce(stream.time.astype(np.int64) - int(stream.time.min()))) or 1
    return step if np.ptp(stream.time) <= _FEW * step else None


def _appointments(stream: Stream, clock: Clock) -> int | float | timedelta | None:
    """The longest round slot on whose edges all times lie, as those of appointments do."""
    ticks = clock.to_wall(stream.time) if clock.has_instants else stream.time
    lengths = [length for length in _MEETINGS if length >= _FINEST_APPOINTMENT]
    fitting = (one for one in lengths if not (ticks % int(clock.length("resolution", one))).any())
    return max(fitting, default=None)
