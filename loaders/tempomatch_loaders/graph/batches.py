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

CARRIED = ("weight", "request", "length")
# Ticks, source, target and end, and then those of CARRIED that the rows have.
Row = tuple[Any, ...]


@dataclass(frozen=True)
class Batch:
    """Some rows. `earlier` copies of the first came before it.

    `digest` stands for the rows of all batches, in whatever order they were given.
    """

    rows: list[Row]
    earlier: int
    is_last: bool
    digest: int


def sorted_batches(chunks: Iterable[Tidy], like: Tidy, size: int) -> Iterator[Batch]:
    """Sort on disk, so that equal rows meet however far apart they are in the file."""
    names = ["time", "source", "target", "until", *(one for one in CARRIED if one in like.frame)]
    listed, digest = ", ".join(names), 0
    try:
        # SQLite unlinks a database without a name at once, so a killed load leaves no file.
        with closing(sqlite3.connect("")) as spool:
            spool.execute(f"CREATE TABLE rows ({listed})")
            insert = f"INSERT INTO rows VALUES ({', '.join('?' * len(names))})"
            for chunk in chunks:
                for first in range(0, len(chunk.frame), size):
                    rows = chunk.frame.iloc[first : first + size]
                    digest += int(pd.util.hash_pandas_object(rows, index=False).sum())
                    spool.executemany(insert, _rows(rows))
            cursor = spool.execute(f"SELECT * FROM rows ORDER BY {listed}")
            yield from _batches(cursor, size, digest % 2**64)
    except sqlite3.OperationalError as error:
        raise LimitError(
            f"The rows cannot be sorted in the temporary folder: {error}. "
            "Make room there, or name another folder in TMPDIR."
        ) from None


def are_wishes(frame: pd.DataFrame) -> bool:
    """Whether the rows have no time. Those of one load all have one, or all have none."""
    return "timeless" in frame and bool(frame["timeless"].any())


def _batches(cursor: sqlite3.Cursor, size: int, digest: int) -> Iterator[Batch]:
    last, copies = None, 0
    following = cursor.fetchmany(size)
    while rows := following:
        following = cursor.fetchmany(size)
        yield Batch(rows, copies if rows[0] == last else 0, not following, digest)
        copies = rows.count(rows[-1]) + (copies if rows[-1] == last else 0)
        last = rows[-1]


def _rows(frame: pd.DataFrame) -> Iterator[Row]:
    """SQLite stores the NaN of a missing request as null."""
    times, ends = (
        ticks_of(frame[name]).tolist() if name in frame and not are_wishes(frame) else repeat(None)
        for name in ("time", "end")
    )
    targets = frame["place" if "place" in frame else "target"].tolist()
    carried = [frame[name].tolist() for name in CARRIED if name in frame]
    return zip(times, frame["source"].tolist(), targets, ends, *carried, strict=False)
