"""One kind of time for a job's tables, and the coarsest resolution that loses nothing of them."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date, datetime, timedelta
from fractions import Fraction
from math import gcd
from typing import Any

import numpy as np

from tempomatch_core.arrays import Array
from tempomatch_core.errors import InputError, named
from tempomatch_core.model.stream import Stream
from tempomatch_core.options import ModelOptions
from tempomatch_core.options.values import MICROSECOND
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.grid import Grid
from tempomatch_core.time.kinds import TICKS_PER_SECOND, TimeKind, epoch_unit
from tempomatch_core.time.window import Window

Length = int | timedelta

_FINEST = timedelta(minutes=1)
# Each of these kinds can stand for those before it.
_WIDENING = (TimeKind.NUMBER, TimeKind.DATE, TimeKind.LOCAL, TimeKind.ZONED)


def on_one_clock(stream: Stream, options: ModelOptions) -> Stream:
    """Give the stream, its calendars and its kept pairings the same kind of time."""
    beside = stream.beside
    tables = {name: getattr(beside, name) for name in ("availability", "busy")}
    tables["kept"] = None if beside.kept_in_slots else beside.kept
    tables = {name: table for name, table in tables.items() if table is not None}
    timed = {name: one for name, one in ({"data": stream} | tables).items() if _has_times(one)}
    if not tables and (timed or not len(stream)):
        return stream
    kinds = [one.kind for one in timed.values()] or [_kind_of_window(options) or stream.kind]
    kind = max(kinds, key=_WIDENING.index)
    if kind is TimeKind.DATE and any(
        isinstance(length, timedelta) and length % timedelta(days=1)
        for length in (options.resolution, *lengths_of(stream, options))
    ):
        kind = TimeKind.LOCAL
    _require_comparable(timed, options)
    magnitude = max((one.magnitude for one in timed.values()), default=_window_magnitude(options))
    clock = Clock.of(kind, magnitude, options)
    converted: dict[str, Any] = {
        name: _on(clock, magnitude, table) for name, table in tables.items()
    }
    return replace(_on(clock, magnitude, stream), beside=replace(beside, **converted))


def lengths_of(stream: Stream, options: ModelOptions) -> Iterator[Length]:
    """Every length that must be a whole number of slots."""
    rules = stream.beside.vertex_rules or ()
    quotas = [options.max_per_pair, options.max_per_vertex, *(rule.quotas for rule in rules)]
    lengths = [options.gamma, options.delta, options.rest, *(rule.rest for rule in rules)]
    lengths += [quota.length for some in quotas for quota in some or ()]
    lengths += [] if stream.length is None else stream.length.values.tolist()
    return filter(None, lengths)


def uses_whole_slots(stream: Stream, options: ModelOptions) -> bool:
    """Whether a pair is linked only in the slots that its intervals cover whole."""
    own = (stream.visited, stream.length, stream.timeless)
    return (
        options.whole_slots or bool(stream.beside.calendars) or any(one is not None for one in own)
    )


def coarsest(stream: Stream, options: ModelOptions, lengths: Iterable[Length]) -> timedelta | None:
    """The longest slot that divides every length, and at whose edges all times lie.

    There is none unless the job uses whole slots, and its lengths are all durations.
    """
    lengths = list(lengths)
    if not lengths or not uses_whole_slots(stream, options):
        return None
    if not all(isinstance(length, timedelta) for length in lengths):
        return None
    clock = Clock.of(stream.kind, stream.magnitude, options)
    window = Window.of(clock, options)
    bounds = [bound for bound in (window.start, window.end) if bound is not None]
    ticks = np.concatenate([np.empty(0, np.int64), *_ticks_that_matter(stream, window)])
    exact = [clock.length("a length", length) for length in lengths]
    if any(one.denominator != 1 for one in (*bounds, *exact)) or (ticks % 1).any():
        return None
    ticks = np.concatenate([ticks.astype(np.int64), np.array([*map(int, bounds)], np.int64)])

    def step_on(resolution: timedelta) -> int:
        """The longest step from the origin of a grid like this one, on its clock."""
        grid = Grid.of(clock, options.model_copy(update={"resolution": resolution}))
        since = (clock.to_wall(ticks) if grid.calendar else ticks) - int(grid.origin)
        return gcd(int(np.gcd.reduce(since)), *map(int, exact))

    # Whole days follow the zone's calendar, on which some have 23 or 25 hours.
    step = step_on(timedelta(days=1))
    if step % clock.day and stream.kind is not TimeKind.DATE:
        step = step_on(_FINEST)
    microseconds = Fraction(step * 10**6, TICKS_PER_SECOND[clock.unit])
    if stream.kind is not TimeKind.NUMBER:
        return max(int(microseconds) * MICROSECOND, _FINEST)
    return int(microseconds) * MICROSECOND if microseconds.denominator == 1 else None


def _ticks_that_matter(stream: Stream, window: Window) -> Iterator[Array]:
    timed = slice(None) if stream.timeless is None else ~stream.timeless
    for table, rows in ((stream, timed), *((one, slice(None)) for one in stream.beside.calendars)):
        for ticks in (table.time, table.end):
            if ticks is not None:
                yield ticks[rows][window.holds(ticks[rows])]
    if stream.timeless is not None and (span := stream.beside.span) is not None:
        yield np.array(span)[window.holds(np.array(span))]
    if (kept := stream.beside.kept) is not None and not stream.beside.kept_in_slots:
        yield from (ticks for ticks in (kept.time, kept.end) if ticks is not None)


def _has_times(stream: Stream) -> bool:
    return bool(len(stream)) and (stream.timeless is None or not stream.timeless.all())


def _kind_of_window(options: ModelOptions) -> TimeKind | None:
    def kind_of(moment: float | date) -> TimeKind:
        if isinstance(moment, datetime):
            return TimeKind.ZONED if moment.tzinfo else TimeKind.LOCAL
        return TimeKind.DATE if isinstance(moment, date) else TimeKind.NUMBER

    bounds = [bound for bound in (options.start, options.end) if bound is not None]
    return max(map(kind_of, bounds), key=_WIDENING.index, default=None)


def _window_magnitude(options: ModelOptions) -> float:
    bounds = (options.start, options.end)
    return max((abs(bound) for bound in bounds if isinstance(bound, int | float)), default=0)


def _require_comparable(timed: dict[str, Stream], options: ModelOptions) -> None:
    def said(name: str) -> str:
        title = {"data": "the data", "kept": "the kept pairings"}.get(name) or named(name)
        return f"each time in {title} is a {timed[name].kind}"

    ordered = sorted(timed, key=lambda name: _WIDENING.index(timed[name].kind))
    if not ordered:
        return
    plainest, richest = timed[ordered[0]].kind, timed[ordered[-1]].kind
    clash = f"The times do not compare: {said(ordered[0])}, and {said(ordered[-1])}"
    if plainest is TimeKind.NUMBER and richest is not plainest:
        raise InputError(f"{clash}. Write them in the same way.")
    if (
        richest is TimeKind.ZONED
        and plainest is not richest
        and "timezone" not in options.model_fields_set
    ):
        raise InputError(f"{clash} with an offset. Give the {named('timezone')} of those without.")
    units = {epoch_unit(one.magnitude) for one in timed.values()}
    if richest is TimeKind.NUMBER and len(units) > 1 and options.time_unit is None:
        raise InputError(
            f"The tables' times seem to be in different units ({' and '.join(sorted(units))}). "
            f"Write them in one, or give it as {named('time_unit')} if they are."
        )


def _on(clock: Clock, magnitude: float, table: Stream) -> Stream:
    if clock.kind is TimeKind.ZONED and table.kind is not clock.kind and _has_times(table):
        end = None if table.end is None else clock.from_wall(table.end)
        table = replace(table, time=clock.from_wall(table.time), end=end)
    return replace(table, kind=clock.kind, magnitude=magnitude)
