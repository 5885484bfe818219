"""Read a file or a DataFrame into a tidy frame, or into tidy chunks."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import IO

import pyarrow as pa

from tempomatch_core.errors import InputError
from tempomatch_core.options.files import FileOptions
from tempomatch_core.time.kinds import TimeKind
from tempomatch_loaders.formats.container import append, scratch_file
from tempomatch_loaders.formats.opening import Data, open_table
from tempomatch_loaders.formats.table import Table
from tempomatch_loaders.layout.edges import find_layout
from tempomatch_loaders.presence import as_loops, presence_reader
from tempomatch_loaders.rows import RowReader, Wanted
from tempomatch_loaders.tidy import Tidy
from tempomatch_loaders.timing import Columns
from tempomatch_loaders.values.cells import is_text
from tempomatch_loaders.values.census import Distinct, look_alike_notes


def read_tidy(data: Data, options: FileOptions, *, wishes: bool = False) -> Tidy:
    """Read timed rows from a path, standard input ("-") or a DataFrame, which is not changed.

    With `wishes`, rows need no time.
    """
    with open_table(data, options) as table:
        return edge_reader(table, options, wishes=wishes).read()


@dataclass(frozen=True)
class TidyChunks:
    """Checked rows, to go through any number of times. All chunks have the same column types.

    There is at least one chunk, and it is empty only if `rows` is 0.
    """

    kind: TimeKind
    notes: tuple[str, ...]
    rows: int
    intervals: bool
    bipartite: bool
    _chunks: Callable[[], Iterator[Tidy]] = field(repr=False)

    def __iter__(self) -> Iterator[Tidy]:
        return self._chunks()


@contextmanager
def open_tidy(
    data: Data, options: FileOptions, on_rows: Callable[[int], object] | None = None
) -> Iterator[TidyChunks]:
    """Check every row, and then offer the rows in chunks. Memory does not grow with the rows.

    The parsed rows wait in a temporary file, so the chunks are exactly what was checked, even if
    the input is a pipe or changes meanwhile. `on_rows` is told how many have been checked.
    With a `place` the rows are visits. A table with no column of times holds wishes.
    """
    with scratch_file() as spool:
        spans, sides = [], (Distinct(), Distinct())
        with open_table(data, options) as table:
            are_visits = options.place is not None
            reader = (
                presence_reader(table, options) if are_visits else _timed_or_not(table, options)
            )
            for part in reader.parts():
                spans.append(_save(spool, part))
                for name in part.keys() & {"source", "target", "id"}:
                    if is_text(part[name]):
                        sides[reader.bipartite and name == "target"].see(part[name])
                if on_rows:
                    on_rows(reader.tally.rows)

        def chunks() -> Iterator[Tidy]:
            tidied = (reader.tidy([_restore(spool, *span)]) for span in spans)
            return map(as_loops, tidied) if are_visits else tidied

        rows, intervals = reader.tally.rows, "end" in part
        notes = (*reader.notes, *look_alike_notes(*(side.ids() for side in sides)))
        yield TidyChunks(reader.kind, notes, rows, intervals, reader.bipartite, chunks)


def edge_reader(table: Table, options: FileOptions, *, wishes: bool = False) -> RowReader:
    """The reader of a table's timed edges."""
    layout = find_layout(table, options, wishes=wishes)
    wanted = Wanted(
        {"source": layout.source, "target": layout.target},
        layout.time,
        layout.end,
        layout.duration,
        numbers={} if layout.weight is None else {"weight": layout.weight},
        labels={} if layout.request is None else {"request": layout.request},
        length=layout.length,
        wishes=wishes,
        sides=layout.sides,
    )
    return RowReader(table, wanted, options, layout.notes)


def _timed_or_not(table: Table, options: FileOptions) -> RowReader:
    """Among rows that have times, one without is a bad row and no wish."""
    try:
        return edge_reader(table, options)
    except InputError:
        with suppress(InputError):
            if find_layout(table, options, wishes=True).time is None:
                return edge_reader(table, options, wishes=True)
        raise


def _save(spool: IO[bytes], part: Columns) -> tuple[int, int]:
    batch, sink = pa.record_batch(part), pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, batch.schema) as writer:
        writer.write_batch(batch)
    offset, data = spool.tell(), sink.getvalue()
    append(spool, data)
    return offset, len(data)


def _restore(spool: IO[bytes], offset: int, size: int) -> Columns:
    spool.seek(offset)
    batch = pa.ipc.open_stream(spool.read(size)).read_next_batch()
    return dict(zip(batch.schema.names, batch.columns, strict=True))
