"""What the caller knows of a stream that it does not hold."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from tempomatch.store.rows import Rows
from tempomatch_core.arrays import Array, Int32, Mask
from tempomatch_core.model.stream import Stream
from tempomatch_core.time.window import Window

SAMPLE_ROWS = 500_000

Reader = Callable[[], Rows]


@dataclass(frozen=True, eq=False)
class Survey:
    """A source, looked at once.

    Attributes
    ----------
    sample
        One in `every` of the rows that touch the job's window, and perhaps some others.
        Its kind and its magnitude are those of the whole stream.
    reader
        For a window, a function that a worker calls to get at least the rows that touch it.
    named
        For distinct ids of such rows, a stream that has the whole one's notes and has these
        among its vertices, with the index of each. Its rows mean nothing.
    """

    sample: Stream
    every: int
    reader: Callable[[Window], Reader]
    named: Callable[[Array], tuple[Stream, Int32]]


def touching(window: Window, time: Array, end: Array | None) -> Mask:
    """Mark the moments in a window, and the intervals that reach it."""
    last = time if end is None else end
    return Window(end=window.end).holds(time) & Window(start=window.start).holds(last)


def survey_of_stream(stream: Stream) -> Survey:
    """The survey of a stream that the caller does hold. Each worker is sent its rows."""
    rows = Rows(stream.kind, stream.source, stream.target, stream.time, stream.end)
    none = np.zeros(0, dtype=np.int32)
    rowless = replace(stream, source=none, target=none, time=stream.time[:0].copy(), end=None)

    def reader(window: Window) -> Reader:
        own = rows.where(touching(window, rows.time, rows.end))
        return lambda: own

    return Survey(stream, 1, reader, lambda ids: (rowless, ids.astype(np.int32)))
