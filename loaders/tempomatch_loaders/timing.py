"""The times of a table's rows: moments, intervals whose bounds may be open, or none at all."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tempomatch_core.errors import InputError, named
from tempomatch_core.options.files import FileOptions
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.kinds import TimeKind
from tempomatch_loaders.formats.table import Batch, Table
from tempomatch_loaders.values.cells import Mask, as_mask, extremes_of, only
from tempomatch_loaders.values.durations import Durations
from tempomatch_loaders.values.joints import joined, joints_of
from tempomatch_loaders.values.marks import MISSING, OPEN_END, OPEN_START, marked, without
from tempomatch_loaders.values.numbers import Numbers
from tempomatch_loaders.values.times import Dates, time_parser

Columns = dict[str, pa.Array]

# For each column of an interval: how it is left open, and the option that then bounds it.
_OPEN = {"time": (OPEN_START, "start"), "end": (OPEN_END, "end")}
_DAY = 86_400 * 10**6


class Timing:
    """Parses the `columns` "time", "end" and "duration", as far as a table has them.

    `table` is the one to read from, in which a time that was spread over columns is in one.
    With `wishes`, a row whose times are all empty is marked "timeless".
    """

    def __init__(
        self, table: Table, columns: dict[str, int], options: FileOptions, *, wishes: bool
    ) -> None:
        self._options, self._wishes = options, wishes
        time, end = columns.get("time"), columns.get("end")
        self.joints = [] if time is None else joints_of(table, time, end, options)
        self.table = joined(table, self.joints)
        bounds = {name: columns[name] for name in _OPEN if name in columns}
        plain = (
            _without_marks(self.table, list(bounds.values()))
            if wishes or end is not None
            else self.table
        )
        clocks = _clocks(plain, bounds, options)
        self.zoned = _agree(self.table, list(clocks.values()), options)
        self.zone = next((one.zone for one in clocks.values() if isinstance(one, Dates)), None)
        self.parsers: dict[str, Numbers | Dates | Durations] = dict(clocks)
        if "duration" in columns and time is not None:
            self.parsers["duration"] = Durations(
                plain, columns["duration"], options, clocks["time"], time
            )

    def completed(self, cells: Columns, part: Columns, closed: Counter[str]) -> Columns:
        """The parsed `part` with its ends. "ordered" is null where one is before its start.

        `closed` counts the open bounds that get the window's start or end.
        """
        timeless = _timeless(cells) if self._wishes else None
        if isinstance(durations := self.parsers.get("duration"), Durations):
            part["end"] = durations.ends(part["time"], part["duration"])
        for name in _OPEN if "end" in cells else ():
            if part[name].null_count:
                is_open = marked(cells[name], _OPEN[name][0])
                is_open = is_open if timeless is None else is_open & ~timeless
                bound = _OPEN[name][1]
                if is_open.any() and getattr(self._options, bound, None) is not None:
                    closed[bound] += int(is_open.sum())
                    part[name] = self._closed(part, bound, is_open)
        if "end" in part:
            ordered = pc.less_equal(*_alike(part["time"], part["end"]))
            part["ordered"] = only(ordered, ordered)
        return part if timeless is None else _with_wishes(part, timeless)

    def explain(self, name: str, cell: pa.Array) -> str | None:
        """Why a row whose cell in the column `name` is an open bound cannot be read."""
        if "end" not in self.parsers or name not in _OPEN or not marked(cell, _OPEN[name][0])[0]:
            return None
        bound = _OPEN[name][1]
        reaches = "lasts to" if bound == "end" else "reaches back to"
        return (
            f"so the interval {reaches} the {bound} of the window, and no {named(bound)} is given"
        )

    def explain_order(self, part: Columns, row: int) -> str:
        """Why a row whose cells can all be read is no interval."""
        if not part["end"][row].is_valid:
            return "the interval ends after the year 9999"
        reason = f"the interval ends at {part['end'][row]}, before it begins at {part['time'][row]}"
        if any(joint.borrows_date for joint in self.joints):
            reason += " (if it runs past midnight, the table needs a column end_date)"
        return reason

    def _closed(self, part: Columns, bound: str, is_open: Mask) -> pa.Array:
        """The starts or ends, with the window's in their open cells. A row outside it stays so."""
        moment = getattr(self._options, bound)
        time, end = _alike(part["time"], part["end"])
        step: int | timedelta = 1
        if is_calendar := pa.types.is_temporal(time.type):
            kind = TimeKind.ZONED if self.zoned else TimeKind.LOCAL
            tick = Clock.of(kind, 0, self._options).tick(bound, moment)
            limit, step = pa.scalar(int(tick), pa.timestamp("us")), timedelta(days=1)
        else:
            magnitude = max(map(abs, (*extremes_of(time), *extremes_of(end))))
            tick = Clock.of(TimeKind.NUMBER, magnitude, self._options).tick(bound, moment)
            limit = pa.scalar(
                int(tick) if tick.denominator == 1 and abs(tick) < 2**63 else float(tick)
            )
        are_days = is_calendar and pa.types.is_date(time.type) and not tick % _DAY
        time, end, limits = _alike(time, end, pa.repeat(limit, len(time)))
        if bound == "end":
            values = pc.if_else(is_open, pc.max_element_wise(limits, time), end)
        else:
            is_over = as_mask(pc.less_equal(end, limits))
            values = pc.if_else(is_open, pc.if_else(is_over, pc.subtract(end, step), limits), time)
        return values.cast(pa.date32()) if are_days else values


def _without_marks(table: Table, columns: list[int]) -> Table:
    """The table as parsers are to judge it: with null for what is no time in these columns."""
    marks = OPEN_END + OPEN_START
    if not any(marked(table.sample[at], marks).any() for at in columns):
        return table

    def batches(wanted: Sequence[int]) -> Iterator[Batch]:
        for batch in table.batches(wanted):
            own = zip(wanted, batch.columns, strict=True)
            yield replace(
                batch, columns=[without(c, marks) if at in columns else c for at, c in own]
            )

    return replace(table, batches=batches)


def _clocks(
    table: Table, bounds: dict[str, int], options: FileOptions
) -> dict[str, Numbers | Dates]:
    """The parser of each bound. One that shows no time at its top is read as the other is."""
    filled = [at for at in bounds.values() if len(table.sample[at].drop_null())]
    columns = filled or list(bounds.values())
    parsers = {at: time_parser(table, at, options, columns) for at in columns}
    return {name: parsers.get(at) or parsers[columns[0]] for name, at in bounds.items()}


def _agree(table: Table, parsers: list[Numbers | Dates], options: FileOptions) -> bool:
    """Make the start and the end of intervals one kind of time. Returns whether it is zoned."""
    dates = [parser for parser in parsers if isinstance(parser, Dates)]
    if 0 < len(dates) < len(parsers):
        way_out = f"give {named('duration')} and not {named('end_time')}"
        raise InputError(
            f"{table.title}: the time and the end must both be numbers or both be dates. For a "
            f"column of lengths, {'call it duration' if options.is_beside else way_out}."
            f"{table.excerpt()}"
        )
    zoned = any(parser.zoned for parser in dates)
    for parser in dates:
        parser.zoned = zoned
    return zoned


def _alike(*columns: pa.Array) -> list[pa.Array]:
    """Times of one kind, in one type."""
    if len({column.type for column in columns}) == 1:
        return list(columns)
    common = pa.timestamp("us") if pa.types.is_temporal(columns[0].type) else pa.float64()
    return [column.cast(common, safe=False) for column in columns]


def _timeless(cells: Columns) -> Mask:
    timeless = np.ones(len(next(iter(cells.values()))), dtype=np.bool_)
    for name in cells.keys() & {"time", "end", "duration"}:
        timeless &= marked(cells[name], MISSING) if timeless.any() else False
    return timeless


def _with_wishes(part: Columns, timeless: Mask) -> Columns:
    """Mark the rows that have no time, and give them the time 0."""
    part.setdefault("time", pa.nulls(len(timeless), pa.int64()))
    for name in part.keys() & {"time", "end", "duration", "ordered"}:
        zero = pa.scalar(0, pa.int32() if part[name].type == pa.date32() else pa.int64())
        part[name] = pc.if_else(timeless, zero.cast(part[name].type), part[name])
    return part | {"timeless": pa.array(timeless)}
