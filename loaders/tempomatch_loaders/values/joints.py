"""A time that is spread over columns: a date and a clock, or a year, a month and a day."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from functools import partial
from itertools import takewhile

import pyarrow as pa
import pyarrow.compute as pc

from tempomatch_core.options.files import FileOptions
from tempomatch_loaders.formats.table import SKIPPED, Batch, Table
from tempomatch_loaders.layout.vocabulary import END_WORDS, STARTS, TIME_WORDS, words
from tempomatch_loaders.values.cells import digits_of, is_text, mostly, only, trimmed
from tempomatch_loaders.values.clocks import DAY_NUMBER, AsClock, as_day, as_hour, clock_spelling
from tempomatch_loaders.values.coded_dates import compact_format
from tempomatch_loaders.values.dates import CLOCK_ALONE, holds_clocks
from tempomatch_loaders.values.marks import OPEN_END, marked
from tempomatch_loaders.values.times import holds_dates

_UNITS = ("year", "month", "day", "hour", "minute", "second")
_ENDS = END_WORDS | {"to", "bis", "departure", "checkout", "out"}
_PLAIN = TIME_WORDS | STARTS | _ENDS | {"of", "clock", "hour", "local", "utc", "von"}
_CLOCK_PART = r"[T ]\d\d?:\d\d.*$"
_NEAR = 30


@dataclass(frozen=True)
class Joint:
    """`column` is read as the text that `join` makes of the columns `parts`."""

    column: int
    parts: tuple[int, ...]
    join: Callable[..., pa.Array]
    note: str
    borrows_date: bool = False


def joints_of(table: Table, time: int, end: int | None, options: FileOptions) -> list[Joint]:
    """Those that the time and the end are part of. An end with no date has that of the start."""
    if options.time is None and (joint := _of_units(table, time)):
        return [joint]
    columns = _Columns(table, options, near=time)
    # A date that an option names stays a date, unless it is one of a start's or an end's two parts.
    is_whole = options.time is not None and end is None and not _side(table.names[time])
    start = columns.pair(time, "start", taken={end}, by_name=not is_whole)
    joints = [_of_clock(table, time, start)] if start else []
    if end is None:
        return joints or columns.with_hour(time)
    if pair := columns.pair(end, "end", taken={time, *(start or ())}, by_name=True):
        joints.append(_of_clock(table, end, pair))
    elif start and clock_spelling(table.sample[end]):
        joints.append(_of_clock(table, end, (start[0], end), borrows_date=True))
    elif holds_clocks(table.sample[end]) and mostly(table.sample[time], rf"\d{_CLOCK_PART}"):
        joints.append(_of_clock(table, end, (time, end), borrows_date=True))
    return joints


def joined(table: Table, joints: Sequence[Joint]) -> Table:
    """The table with the whole time in the column of each joint."""
    if not joints:
        return table

    def batches(columns: Sequence[int]) -> Iterator[Batch]:
        own = [joint for joint in joints if joint.column in columns]
        read = list(dict.fromkeys([*columns, *(at for joint in own for at in joint.parts)]))
        for batch in table.batches(read):
            cells = dict(zip(read, batch.columns, strict=True))
            cells |= {joint.column: joint.join(*map(cells.get, joint.parts)) for joint in own}
            yield replace(batch, columns=[cells[at] for at in columns])

    return replace(table, batches=batches, notes=(*table.notes, *(one.note for one in joints)))


class _Columns:
    """Finds the date that goes with a clock, and the clock that goes with a date."""

    def __init__(self, table: Table, options: FileOptions, near: int) -> None:
        self._table, self._resolution = table, getattr(options, "resolution", None)
        self._plain = options.model_copy(update={"time_format": None})
        self._takes_clock = any(
            code in (options.time_format or "%H") for code in ("%H", "%I", "%X")
        )
        nearby = range(max(near - _NEAR, 0), min(near + _NEAR, len(table.names)))
        self._near = sorted({*nearby, *table.from_folders})

    def pair(
        self, column: int, side: str, *, taken: set[int | None], by_name: bool
    ) -> tuple[int, int] | None:
        """The columns of a date and a clock, if `column` is one of them."""
        names = self._table.names
        others = [
            at
            for at in self._near
            if at != column and at not in taken and _side(names[at]) in ("", side)
        ]
        # A number is a clock only under a plain name, and beside a column called a date.
        is_written = holds_clocks(cells := self._table.sample[column])
        dates = [at for at in others if is_written or "date" in words(names[at])]
        is_plain = set(words(names[column])) <= {"time"} | STARTS | _ENDS
        if is_written or (dates and is_plain and clock_spelling(cells)):
            dates = [at for at in dates if self._holds_days(at)]
            if side == "end" and len(taken) > 1:
                dates = [
                    at for at in dates if _side(names[at]) or (at == column - 1 and not names[at])
                ]
            return None if (at := self._best(column, dates)) is None else (at, column)
        clocks = [at for at in others if self._is_clock_of(column, at, side, by_name)]
        if not (clocks and self._takes_clock and self._holds_days(column)):
            return None
        return None if (at := self._best(column, clocks)) is None else (column, at)

    def with_hour(self, date: int) -> list[Joint]:
        """A date and a column called hour, if the job's slots are shorter than a day."""
        table, step = self._table, self._resolution
        if not isinstance(step, timedelta) or step >= timedelta(days=1):
            return []
        hours = [at for at in self._near if words(table.names[at]) in (["hour"], ["hr"])]
        if len(hours) != 1 or not (self._takes_clock and self._holds_days(date)):
            return []
        return [_of_clock(table, date, (date, hours[0]), as_clock=as_hour)]

    def _is_clock_of(self, date: int, clock: int, side: str, by_name: bool) -> bool:
        """Under a fitting name one clock suffices, so that the other cells are reported as bad."""
        names, cells = self._table.names, self._table.sample[clock]
        if names[clock] in ("", SKIPPED):
            return clock == date + 1 and holds_clocks(cells)
        if not (by_name and is_text(cells)):
            return False
        own = set(words(names[clock]))
        is_fit = bool(own & _PLAIN) and own <= _PLAIN | set(words(names[date]))
        if not is_fit or (side == "end" and _side(names[clock]) != side):
            return False
        return bool(pc.match_substring_regex(trimmed(cells), CLOCK_ALONE).true_count)

    def _best(self, column: int, others: list[int]) -> int | None:
        """The one whose name has the most in common with the column's, or else a neighbour."""
        own = set(words(self._table.names[column]))
        shared = {at: len(own.intersection(words(self._table.names[at]))) for at in others}
        best = [at for at in others if shared[at] == max(shared.values())]
        if len(best) > 1:
            best = [at for at in best if abs(at - column) == 1]
        return best[0] if best else None

    def _holds_days(self, column: int) -> bool:
        cells = self._table.sample[column]
        if "date" in words(self._table.names[column]) and mostly(digits_of(cells), DAY_NUMBER):
            return True
        if not (holds_dates(cells, self._plain) or compact_format(cells) == "%Y%m%d"):
            return False
        return not mostly(as_day(cells[:500]), r"\d:\d\d")


def _side(name: str) -> str:
    parts = words(name)
    if _ENDS.intersection(parts) or "".join(parts) in _ENDS:
        return "end"
    return "start" if STARTS.intersection(parts) or "".join(parts).startswith("start") else ""


def _of_clock(
    table: Table,
    column: int,
    pair: tuple[int, int],
    *,
    borrows_date: bool = False,
    as_clock: AsClock | None = None,
) -> Joint:
    note = f"The date in {table.label(pair[0])} goes with the clock in {table.label(pair[1])}"
    note += ", where 00:00 is the end of that day." if borrows_date else "."
    as_clock = as_clock or clock_spelling(table.sample[pair[1]]) or trimmed
    join = partial(_with_clock, as_clock=as_clock, borrows_date=borrows_date)
    return Joint(column, pair, join, note, borrows_date)


def _with_clock(
    date: pa.Array, clock: pa.Array, *, as_clock: AsClock, borrows_date: bool
) -> pa.Array:
    """Null where the time is left out, and text that cannot be read where half of it is."""
    lacks_clock = marked(clock, OPEN_END)
    day, clock = as_day(date), pc.if_else(lacks_clock, "(no clock)", as_clock(clock))
    if borrows_date:
        day = pc.replace_substring_regex(day, _CLOCK_PART, "")
        midnight = r"(?i)^(0?0:00(:00(\.0+)?)?|12(:00){0,2} ?am)$"
        clock = pc.replace_substring_regex(clock, midnight, "24:00")
    both = pc.binary_join_element_wise(day.fill_null(""), clock, " ")
    return only(both, ~(lacks_clock & (borrows_date or marked(date, OPEN_END))))


def _of_units(table: Table, time: int) -> Joint | None:
    if words(table.names[time]) != ["day"]:
        return None
    named = {"".join(words(name)): at for at, name in enumerate(table.names)}
    parts = tuple(named[unit] for unit in takewhile(named.__contains__, _UNITS))
    if len(parts) < 3 or not all(mostly(digits_of(table.sample[at]), r"^\d{1,4}$") for at in parts):
        return None
    return Joint(
        time, parts, _from_units, f"The time is made of {', '.join(map(table.label, parts))}."
    )


def _from_units(*units: pa.Array) -> pa.Array:
    texts = [pc.utf8_lpad(digits_of(cells), 2, "0") for cells in units]
    day = pc.binary_join_element_wise(*texts[:3], "-")
    if len(texts) == 3:
        return day
    clock = pc.binary_join_element_wise(*[*texts[3:], "00", "00"][:3], ":")
    return pc.binary_join_element_wise(day, clock, " ")
