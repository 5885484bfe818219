"""Read a file or a DataFrame into tidy frames."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from os import PathLike

import pandas as pd

from tempomatch_loaders.fileoptions import FileOptions
from tempomatch_loaders.tidy import Tidy
from tempomatch_loaders.timekind import TimeKind


def read_tidy(data: pd.DataFrame | str | PathLike[str], options: FileOptions) -> Tidy:
    """Read numeric timed rows from a frame, or from a file with a header or `options.columns`."""
    if not isinstance(data, pd.DataFrame):
        names = options.columns.split(",") if options.columns else None
        data = pd.read_csv(data, sep=r"\s+" if names else ",", names=names)
    return Tidy(data[["source", "target", "time"]], TimeKind.NUMBER)


@dataclass(frozen=True)
class TidyChunks:
    """Checked rows that can be gone through any number of times, a chunk at a time."""

    whole: Tidy
    kind: TimeKind
    notes: tuple[str, ...]
    rows: int
    intervals: bool

    def __iter__(self) -> Iterator[Tidy]:
        yield self.whole


@contextmanager
def open_tidy(
    data: pd.DataFrame | str | PathLike[str], options: FileOptions, on_rows: object = None
) -> Iterator[TidyChunks]:
    """Check every row, then offer the rows in chunks."""
    tidy = read_tidy(data, options)
    yield TidyChunks(tidy, tidy.kind, tidy.notes, len(tidy.frame), "end" in tidy.frame)
