"""The rows of tidy frames in sorted batches, with little in memory."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from itertools import repeat
from typing import Any

import pandas as pd

from tempomatch_core.errors import LimitError
from tempomatch_loaders.tidy import Tidy, ticks_of

Row = tuple[float, Any, Any, float | None]


@dataclass(frozen=True)
class Batch:
    """Rows of ticks, source, target and end. `earlier` copies of the first came before it."""

    rows: list[Row]
    earlier: int


def sorted_batches(chunks: Iterable[Tidy], size: int) -> Iterator[Batch]:
    """Sort on disk, so that equal rows meet however far apart they are in the file."""
    try:
        # SQLite unlinks a database without a name at once, so a killed load leaves no file.
        with closing(sqlite3.connect("")) as spool:
            spool.execute("CREATE TABLE rows (time, source, target, until)")
            for chunk in chunks:
                for first in range(0, len(chunk.frame), size):
                    rows = _rows(chunk.frame.iloc[first : first + size])
                    spool.executemany("INSERT INTO rows VALUES (?, ?, ?, ?)", rows)
            yield from _batches(spool.execute("SELECT * FROM rows ORDER BY 1, 2, 3, 4"), size)
    except sqlite3.OperationalError as error:
        raise LimitError(
            f"The rows cannot be sorted in the temporary folder: {error}. "
            "Make room there, or name another folder in TMPDIR."
        ) from None


def _batches(cursor: sqlite3.Cursor, size: int) -> Iterator[Batch]:
    last, copies = None, 0
    while rows := cursor.fetchmany(size):
        yield Batch(rows, copies if rows[0] == last else 0)
        copies = rows.count(rows[-1]) + (copies if rows[-1] == last else 0)
        last = rows[-1]


def _rows(frame: pd.DataFrame) -> Iterator[Row]:
    ends = ticks_of(frame["end"]).tolist() if "end" in frame else repeat(None)
    sources, targets = frame["source"].tolist(), frame["target"].tolist()
    return zip(ticks_of(frame["time"]).tolist(), sources, targets, ends, strict=False)
