"""Parse the chosen columns of a table, batch by batch, and give all batches the same types."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from math import inf

import numpy as np
import pyarrow as pa

from tempomatch_core.errors import InputError, named, setting
from tempomatch_core.options.files import FileOptions
from tempomatch_core.time.kinds import TimeKind
from tempomatch_loaders.formats.table import BadRow, Batch, Table, counted, shown
from tempomatch_loaders.layout.sides import Sides
from tempomatch_loaders.tidy import Tidy
from tempomatch_loaders.timing import Columns, Timing
from tempomatch_loaders.values.cells import as_mask, is_text, trimmed
from tempomatch_loaders.values.census import MissingIds, SharedId
from tempomatch_loaders.values.common_types import CommonTypes
from tempomatch_loaders.values.durations import Durations
from tempomatch_loaders.values.ids import parse_ids
from tempomatch_loaders.values.joints import joined
from tempomatch_loaders.values.lengths import Lengths
from tempomatch_loaders.values.numbers import Numbers
from tempomatch_loaders.values.times import Dates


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
    sides: Sides = field(default_factory=Sides)


@dataclass
class Tally:
    """What has been seen of a table's rows. Those of its shares add up to that of the whole."""

    types: CommonTypes
    labels: dict[str, CommonTypes]
    rows: int = 0
    skipped: int = 0
    first_bad: BadRow | None = None
    closed: Counter[str] = field(default_factory=Counter)

    def add(self, later: "Tally") -> None:
        self.types.see_all(later.types)
        for name, types in self.labels.items():
            types.see_all(later.labels[name])
        self.rows += later.rows
        self.closed += later.closed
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
        bounds = {"time": wanted.time, "end": wanted.end, "duration": wanted.duration}
        timed = {name: at for name, at in bounds.items() if at is not None}
        self._timing = Timing(table, timed, options, wishes=wanted.wishes)
        table = self._timing.table
        self._table, self._wanted, self._skip = table, wanted, options.skip_bad_rows
        self._columns = {**wanted.ids, **timed, **wanted.numbers, **wanted.labels}
        self._parsers: dict[str, Numbers | Dates | Durations | Lengths] = {
            name: Numbers(table, at, options) for name, at in wanted.numbers.items()
        }
        if "weight" in wanted.numbers:
            self._parsers["weight"] = Numbers(table, wanted.numbers["weight"], options, limit=inf)
        self._parsers |= self._timing.parsers
        if wanted.length is not None:
            self._columns["length"] = wanted.length
            self._parsers["length"] = Lengths(table, wanted.length)
        self._missing = dict.fromkeys(wanted.ids, MissingIds(table, list(wanted.ids.values())))
        self._missing |= {name: MissingIds(table, [at]) for name, at in wanted.labels.items()}
        self._shared = SharedId() if wanted.sides.suggest else None
        if self._shared:  # A reader that only adds up others' tallies sees no other rows.
            self._shared.see(
                *(self._parse(name, table.sample[at]) for name, at in wanted.ids.items())
            )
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
        return self._parts(joined(share, self._timing.joints))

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
        return Tidy(frame, self.kind, self.notes, self.bipartite, self._timing.zone)

    @property
    def plain_columns(self) -> Mapping[str, int] | None:
        """The columns that are read, if ids are integers and times are moments taken as stored.

        Unless it has a null, a row is then just what a file's statistics say.
        """
        *ids, time = (self._table.sample[at].type for at in self._columns.values())
        is_moment = (
            len(ids) == len(self._wanted.ids)
            and not self._wanted.wishes
            and not self._timing.joints
        )
        is_moment &= not isinstance(self._parsers.get("time"), Dates) or time != pa.int64()
        is_time = time in (pa.int64(), pa.date32()) or pa.types.is_timestamp(time)
        return self._columns if is_moment and is_time and set(ids) == {pa.int64()} else None

    @property
    def bipartite(self) -> bool:
        return self._wanted.sides.apart

    @property
    def kind(self) -> TimeKind:
        if not pa.types.is_temporal(self.tally.types.time):
            return TimeKind.NUMBER
        if pa.types.is_date(self.tally.types.time):
            return TimeKind.DATE
        return TimeKind.ZONED if self._timing.zoned else TimeKind.LOCAL

    @property
    def notes(self) -> tuple[str, ...]:
        notes = [*self._notes, *self._table.notes]
        notes += [note for parser in self._parsers.values() for note in parser.notes]
        notes += self.tally.types.notes()
        for bound, count in self.tally.closed.items():
            notes.append(f"Intervals with no {bound}, which get that of {named(bound)}: {count:,}.")
        if self._shared and (shared := self._shared.found()) is not None:
            labels = " and ".join(map(self._table.label, self._wanted.ids.values()))
            notes.append(
                f"Ids such as {shown(shared)} are in both {labels}, and are read as one vertex. "
                f"If those are two kinds of vertex, give {setting(bipartite=True)}."
            )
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
        return tuple(dict.fromkeys(notes))

    def _parts(self, table: Table) -> Iterator[Columns]:
        for batch in table.batches(list(self._columns.values())):
            self._comments += batch.comments
            self._marked += batch.marked
            part = self._good_rows(batch)
            if count := len(part["time"]):
                self.tally.rows += count
                self._see(part)
                if self._shared:
                    self._shared.see(*(part[name] for name in self._wanted.ids))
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
            kind = pa.timestamp(getattr(kind, "unit", "us"), "UTC" if self._timing.zoned else None)
        return values.cast(kind, safe=False)

    def _good_rows(self, batch: Batch) -> Columns:
        cells = dict(zip(self._columns, batch.columns, strict=True))
        part = {name: self._parse(name, column) for name, column in cells.items()}
        part = self._timing.completed(cells, part, self.tally.closed)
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
        cells = self._missing[name].blanked(self._columns[name], cells)
        return parse_ids(cells, typed=self._table.typed)

    def _reason(self, cells: Columns, part: Columns, row: int) -> str:
        for name, column in cells.items():
            if part[name][row].is_valid or name == "request":
                continue
            cell, label = column[row : row + 1], self._table.label(self._columns[name])
            text, is_open = trimmed(cell)[0].as_py(), self._timing.explain(name, cell)
            if is_open:
                return f"the {name} ({label}) is {shown(text) if text else 'empty'}, {is_open}"
            if not text:
                return f"the {name} ({label}) is empty"
            if name in self._parsers:
                why = self._parsers[name].explain(cell)
            elif is_text(cell):
                why = "marks a missing id, since all the others are integers"
            else:
                why = "is a float too large to be an exact id (keep ids as integers or text)"
            return f"the {name} {shown(text)} ({label}) {why}"
        return self._timing.explain_order(part, row)

    def _refuse_or_count(self, first: BadRow, count: int) -> None:
        if not self._skip:
            raise InputError(
                f"{self._message(first)} Mend the row, or give {named('skip_bad_rows')}."
            )
        self.tally.first_bad = self.tally.first_bad or first
        self.tally.skipped += count

    def _message(self, bad: BadRow) -> str:
        return f"{self._table.title}, {self._table.where(bad.place)}: {bad.reason}."
