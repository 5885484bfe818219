"""Which columns are the time and the end, by their names."""

from collections.abc import Collection, Sequence

from tempomatch_core.errors import InputError, setting
from tempomatch_core.options.files import FileOptions
from tempomatch_loaders.formats.table import Table
from tempomatch_loaders.layout.names import named_columns
from tempomatch_loaders.layout.vocabulary import (
    DURATIONS,
    END_WORDS,
    ENDS,
    NOT_WHEN,
    STARTS,
    TIME_WORDS,
    TIMES,
    words,
)
from tempomatch_loaders.values.dates import holds_clocks
from tempomatch_loaders.values.marks import OPEN_END, without
from tempomatch_loaders.values.times import holds_dates, holds_times, with_and_without_format


def time_column(table: Table, options: FileOptions, taken: Collection[int] = ()) -> int | None:
    """The column that the options give, or else the one whose name says most surely that it is."""
    if options.time is not None:
        return table.index(options.time, "time")
    free = {at: words(name) for at, name in enumerate(table.names) if at not in taken}
    whole = [[at for at in free if "".join(free[at]) in tier] for tier in TIMES]
    partly = [at for at, parts in free.items() if _speaks_of_time(set(parts))]
    exact = [at for at in free if free[at] == ["time"]]
    for columns in (exact, *whole[:-1], sorted({*whole[-1], *partly})):
        # A sure name holds even if its cells are bad, so that they are reported as such.
        if len(columns) > 1 or not set(columns) <= set().union(*whole):
            columns = _timed(table, options, columns)
        if len(columns) > 1 and end_columns(table, options, list(free)):
            starts = [at for at in columns if len(free[at]) > 1 and STARTS.intersection(free[at])]
            columns = starts or columns
        if len(columns) > 1:
            raise _unclear(table, options, columns[:4])
        if columns and (cycle := _cycle(table, columns[0], free)) is not None:
            raise _unclear(table, options, [cycle, *columns])
        if columns:
            return columns[0]
    return None


def end_columns(table: Table, options: FileOptions, free: Sequence[int]) -> list[int]:
    """The columns whose names say most surely that intervals end there. A clock beats its date."""
    exact = [at for at in named_columns(table, ENDS) if at in free]
    partly = [
        at
        for at in free
        if END_WORDS & (parts := set(words(table.names[at])))
        and parts <= END_WORDS | TIME_WORDS | {"year", "utc", "local", "long", "int", "valid"}
    ]
    for columns in (exact, partly):
        cells = {at: without(table.sample[at], OPEN_END).drop_null() for at in columns}
        clocks = [at for at in columns if holds_clocks(cells[at])]
        timed = [at for at in columns if not len(cells[at]) or holds_times(cells[at], options)]
        if clocks or timed:
            return clocks or timed
    return []


def period_columns(table: Table, options: FileOptions, free: Sequence[int]) -> list[int]:
    """The columns from and to, if they hold dates or clocks and so are no vertices."""
    plain = options.model_copy(update={"time_format": None})
    for names in (("from", "to"), ("von", "bis"), ("valid_from", "valid_to")):
        found = [at for name in names for at in named_columns(table, [name]) if at in free]
        if len(found) == 2:
            cells = table.sample[found[0]]
            if holds_clocks(cells) or holds_dates(cells, plain):
                return found
    return []


def _cycle(table: Table, time: int, free: dict[int, list[str]]) -> int | None:
    """The week, month or year with which a day's number starts again, if no date can be made."""
    longer = {
        parts[0]: at for at, parts in free.items() if parts in (["week"], ["month"], ["year"])
    }
    if free[time] != ["day"] or {"year", "month"} <= longer.keys():
        return None
    days = table.sample[time].to_pylist()
    for at in longer.values():
        if len(set(zip(days, table.sample[at].to_pylist(), strict=True))) > len(set(days)):
            return at
    return None


def _timed(table: Table, options: FileOptions, columns: list[int]) -> list[int]:
    if not len(table.sample[0]):
        return columns[:1]
    for how in with_and_without_format(options):
        if timed := [at for at in columns if holds_times(table.sample[at], how)]:
            return timed
    return []


def _speaks_of_time(parts: set[str]) -> bool:
    """As sent_at does, and as day_count, end_time and start_station_id do not."""
    if parts & (END_WORDS | DURATIONS | NOT_WHEN):
        return False
    if parts & {"id", "node", "station"} or {"to"} < parts <= TIME_WORDS | {"to"}:
        return bool(parts & (TIME_WORDS - STARTS - {"at"})) and "to" not in parts
    return bool(parts & TIME_WORDS)


def _unclear(table: Table, options: FileOptions, columns: list[int]) -> InputError:
    way_out = f"Say which with {' or '.join(setting(time=table.argument(at)) for at in columns)}"
    if options.is_beside:
        way_out = "Call the one that is meant start, and no other time or date"
    return InputError(
        f"{table.title}: the time could be {' or '.join(map(table.label, columns))}. "
        f"{way_out}.{table.excerpt()}"
    )
