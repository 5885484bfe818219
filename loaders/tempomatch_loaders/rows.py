"""Parse the chosen columns of a table, batch by batch, and give all batches the same types."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tempomatch_core.errors import InputError, named
from tempomatch_core.options.files import FileOptions
from tempomatch_core.time.kinds import TimeKind
from tempomatch_loaders.formats.table import BadRow, Batch, Table, counted, shown
from tempomatch_loaders.tidy import Tidy
from tempomatch_loaders.values.cells import as_mask, only, trimmed
from tempomatch_loaders.values.common_types import CommonTypes
from tempomatch_loaders.values.durations import Durations
from tempomatch_loaders.values.ids import parse_ids
from tempomatch_loaders.values.lengths import Lengths
from tempomatch_loaders.values.numbers import Numbers
from tempomatch_loaders.values.times import Dates, clock_pair, time_parser, with_clock

Columns = dict[str, pa.Array]


@dataclass(frozen=True)
class Wanted:
    """The columns to read. Ids, plain numbers and labels have names of the caller's choice.

    Labels are read as ids are, but each column has a type of its own. A request may be empty.
    With `wishes`, a row needs no time, and the column "timeless" marks those that have none.
    """

    ids: Mapping[str, int]
    time: int | None
    end: int | None = None
    duration: int | None = None
    numbers: Mapping[str, int] = field(default_factory=dict)
    labels: Mapping[str, int] = field(default_factory=dict)
    length: int | None = None
    wishes: bool = False
    bipartite: bool = False


@dataclass
class Tally:
    """What has been seen of a table's rows. Those of its shares add up to that of the whole."""

    types: CommonTypes
    labels: dict[str, CommonTypes]
    rows: int = 0
    skipped: int = 0
    first_bad: BadRow | None = None

    def add(self, later: "Tally") -> None:
        self.types.see_all(later.types)
        for name, types in self.labels.items():
            types.see_all(later.labels[name])
        self.rows += later.rows
        self.skipped += later.skipped
        self.first_bad = self.first_bad or later.first_bad


def read_columns(
    table: Table,
    options: FileOptions,
    *,
    ids: Mapping[str, int],
    time: int,
    numbers: Mapping[str, int] | None = None,
) -> Tidy:
    """All rows, in a frame with the columns of `ids`, "time", and the float64 `numbers`."""
    return RowReader(table, Wanted(ids, time, numbers=numbers or {}), options).read()


class RowReader:
    """One pass over a table. `parts` yields the good rows, and `tidy` then gives them their types.

    The types are known only at the end: one id such as 007 in the last row makes all ids text.
    """

    def __init__(
        self, table: Table, wanted: Wanted, options: FileOptions, notes: tuple[str, ...] = ()
    ) -> None:
        self._notes = notes
        timed = {"time": wanted.time, "end": wanted.end, "length": wanted.length}
        self._columns = {**wanted.ids, **{name: at for name, at in timed.items() if at is not None}}
        self._columns |= {**wanted.numbers, **wanted.labels}
        times = [name for name in ("time", "end") if name in self._columns]
        self._clock_pairs = {}
        for at in (self._columns[name] for name in times):
            if pair := clock_pair(table, at, options):
                table, self._clock_pairs[at] = with_clock(table, at, pair), pair
        self._parsers: dict[str, Numbers | Dates | Durations | Lengths] = {
            name: Numbers(table, at, options) for name, at in wanted.numbers.items()
        }
        clocks = {name: time_parser(table, self._columns[name], options) for name in times}
        self._zoned = _agree(table, list(clocks.values()))
        self._parsers.update(clocks.items())
        if wanted.length is not None:
            self._parsers["length"] = Lengths()
        if wanted.duration is not None and wanted.time is not None:
            self._columns["duration"] = wanted.duration
            self._parsers["duration"] = Durations(
                table, wanted.duration, options, clocks["time"], wanted.time
            )
        self._table, self._wanted, self._skip = table, wanted, options.skip_bad_rows
        self.tally = Tally(
            CommonTypes(table.typed), {name: CommonTypes(table.typed) for name in wanted.labels}
        )
        self._comments = self._marked = 0

    def read(self) -> Tidy:
        """All the rows at once."""
        return self.tidy(list(self.parts()))

    def parts(self) -> Iterator[Columns]:
        """The good rows of each batch. A bad row raises, unless those are to be skipped."""
        yield from self._parts(self._table)
        if not self.tally.rows:
            self.require_rows()
            yield self.no_rows()

    def parts_of(self, share: Table) -> Iterator[Columns]:
        """As `parts`, for a table that has only some of this one's rows. There may be no part."""
        for column, pair in self._clock_pairs.items():
            share = with_clock(share, column, pair)
        return self._parts(share)

    def no_rows(self) -> Columns:
        """An empty part."""
        cells = [self._table.sample[at][:0] for at in self._columns.values()]
        part = self._good_rows(Batch(cells, ()))
        if not self.tally.rows:
            self._see(part)
        return part

    def require_rows(self) -> None:
        """Refuse a table in which every row was skipped."""
        if (bad := self.tally.first_bad) and not self.tally.rows:
            raise InputError(f"{self._message(bad)} No other row can be read either.")

    def tidy(self, parts: list[Columns]) -> Tidy:
        """Parts as one frame. Call it only when `parts` has run to its end."""
        columns = {
            name: pa.chunked_array([self._typed(name, part[name]) for part in parts])
            for name in parts[0]
        }
        frame = pa.table(columns).to_pandas()
        for name in self._wanted.labels:
            if columns[name].null_count and pa.types.is_integer(columns[name].type):
                frame[name] = columns[name].to_pandas(integer_object_nulls=True)
        return Tidy(frame, self.kind, self.notes, self._wanted.bipartite)

    @property
    def plain_columns(self) -> Mapping[str, int] | None:
        """The columns that are read, if ids are integers and times are moments taken as stored.

        Unless it has a null, a row is then just what a file's statistics say.
        """
        *ids, time = (self._table.sample[at].type for at in self._columns.values())
        is_moment = (
            len(ids) == len(self._wanted.ids) and not self._wanted.wishes and not self._clock_pairs
        )
        is_time = time in (pa.int64(), pa.date32()) or pa.types.is_timestamp(time)
        return self._columns if is_moment and is_time and set(ids) == {pa.int64()} else None

    @property
    def bipartite(self) -> bool:
        return self._wanted.bipartite

    @property
    def kind(self) -> TimeKind:
        if not pa.types.is_temporal(self.tally.types.time):
            return TimeKind.NUMBER
        if pa.types.is_date(self.tally.types.time):
            return TimeKind.DATE
        return TimeKind.ZONED if self._zoned else TimeKind.LOCAL

    @property
    def notes(self) -> tuple[str, ...]:
        notes = [*self._notes, *self._table.notes]
        notes += [note for parser in self._parsers.values() for note in parser.notes]
        notes += self.tally.types.notes()
        if self._comments:
            notes.append(f"Left out {counted(self._comments, 'comment line')} among the rows.")
        if self._marked:
            notes.append(
                f"Read {counted(self._marked, 'line')} beginning with # or % as data. "
                "To make one a comment, put a space after the mark."
            )
        if bad := self.tally.first_bad:
            notes.append(
                f"Skipped {counted(self.tally.skipped, 'bad row')}. "
                f"The first is {self._table.where(bad.place)}: {bad.reason}."
            )
        return tuple(notes)

    def _parts(self, table: Table) -> Iterator[Columns]:
        for batch in table.batches(list(self._columns.values())):
            self._comments += batch.comments
            self._marked += batch.marked
            part = self._good_rows(batch)
            if count := len(part["time"]):
                self.tally.rows += count
                self._see(part)
                yield part

    def _see(self, part: Columns) -> None:
        for name, values in part.items():
            if name in self._wanted.ids:
                self.tally.types.see_ids(values)
            elif name in self._wanted.labels:
                self.tally.labels[name].see_ids(values.drop_null())
            elif name in ("time", "end") and self._wanted.time is not None:
                self.tally.types.see_times(values)

    def _typed(self, name: str, values: pa.Array) -> pa.Array:
        if name in self._wanted.ids:
            return self.tally.types.ids(values)
        if name in self._wanted.numbers:
            return values.cast(pa.float64(), safe=False)
        if name in self._wanted.labels:
            return self.tally.labels[name].ids(values)
        if name not in ("time", "end"):
            return values
        kind = self.tally.types.time
        if pa.types.is_temporal(kind):
            kind = pa.timestamp(getattr(kind, "unit", "us"), "UTC" if self._zoned else None)
        return values.cast(kind, safe=False)

    def _good_rows(self, batch: Batch) -> Columns:
        cells = dict(zip(self._columns, batch.columns, strict=True))
        part = {name: self._parse(name, column) for name, column in cells.items()}
        if isinstance(durations := self._parsers.get("duration"), Durations):
            part["end"] = durations.ends(part["time"], part["duration"])
        if "end" in part:
            part["ordered"] = _in_order(part["time"], part["end"])
        if self._wanted.wishes:
            part = _with_wishes(cells, part)
        bad = np.zeros(len(batch.places), dtype=np.bool_)
        for name, values in part.items():
            if values.null_count and name != "request":
                bad |= as_mask(values.is_null())
        if batch.broken or bad.any():
            rows = np.flatnonzero(bad)
            first = [BadRow(batch.places[at], self._reason(cells, part, at)) for at in rows[:1]]
            self._refuse_or_count(min([*first, *batch.broken]), len(rows) + len(batch.broken))
            part = {name: values.filter(~bad) for name, values in part.items()}
            part |= {name: self._parse(name, cells[name].filter(~bad)) for name in self._wanted.ids}
        return {name: part[name] for name in part if name not in ("duration", "ordered")}

    def _parse(self, name: str, cells: pa.Array) -> pa.Array:
        if name in self._parsers:
            return self._parsers[name].parse(cells)
        return parse_ids(cells, typed=self._table.typed)

    def _reason(self, cells: Columns, part: Columns, row: int) -> str:
        for name, column in cells.items():
            if part[name][row].is_valid or name == "request":
                continue
            cell, label = column[row : row + 1], self._table.label(self._columns[name])
            if not (text := trimmed(cell)[0].as_py()):
                return f"the {name} ({label}) is empty"
            if name in self._parsers:
                why = self._parsers[name].explain(cell)
            else:
                why = "is a float too large to be an exact id (keep ids as integers or text)"
            return f"the {name} {shown(text)} ({label}) {why}"
        if not part["end"][row].is_valid:
            return "the interval ends after the year 9999"
        return f"the interval ends at {part['end'][row]}, before it begins at {part['time'][row]}"

    def _refuse_or_count(self, first: BadRow, count: int) -> None:
        if not self._skip:
            raise InputError(
                f"{self._message(first)} Mend the row, or give {named('skip_bad_rows')}."
            )
        self.tally.first_bad = self.tally.first_bad or first
        self.tally.skipped += count

    def _message(self, bad: BadRow) -> str:
        return f"{self._table.title}, {self._table.where(bad.place)}: {bad.reason}."


def _with_wishes(cells: Columns, part: Columns) -> Columns:
    """Mark the rows whose times are all empty, and give them the time 0."""
    timeless = np.ones(len(next(iter(cells.values()))), dtype=np.bool_)
    for name in cells.keys() & {"time", "end", "duration"}:
        timeless &= as_mask(pc.equal(trimmed(cells[name]).fill_null(""), ""))
    part = {"time": pa.nulls(len(timeless), pa.int64())} | part
    for name in part.keys() & {"time", "end", "duration", "ordered"}:
        zero = pa.scalar(0, pa.int32() if part[name].type == pa.date32() else pa.int64())
        part[name] = pc.if_else(timeless, zero.cast(part[name].type), part[name])
    return part | {"timeless": pa.array(timeless)}


def _agree(table: Table, parsers: list[Numbers | Dates]) -> bool:
    """Make the start and the end of intervals one kind of time. Returns whether it is zoned."""
    dates = [parser for parser in parsers if isinstance(parser, Dates)]
    if 0 < len(dates) < len(parsers):
        raise InputError(
            f"{table.title}: the time and the end must both be numbers or both be dates. "
            f"For a column of lengths, give {named('duration')} and not {named('end_time')}."
        )
    zoned = any(parser.zoned for parser in dates)
    for parser in dates:
        parser.zoned = zoned
    return zoned


def _in_order(time: pa.Array, end: pa.Array) -> pa.Array:
    """True where an interval does not end before it begins, and null elsewhere."""
    if time.type != end.type:
        common = pa.timestamp("us") if pa.types.is_temporal(time.type) else pa.float64()
        time, end = time.cast(common, safe=False), end.cast(common, safe=False)
    ordered = pc.greater_equal(end, time)
    return only(ordered, ordered)
