"""What the caller knows of a stream that it does not hold."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from fractions import Fraction
from itertools import pairwise

import numpy as np

from tempomatch.cluster.plan import SLAB_EDGES
from tempomatch_core.arrays import Array, Int32, Mask
from tempomatch_core.model.stream import Beside, Stream, rows_of
from tempomatch_core.time.window import Window

SAMPLE_ROWS = 500_000

Reader = Callable[[], Stream]


@dataclass(frozen=True, eq=False)
class Survey:
    """A source, looked at once.

    Attributes
    ----------
    sample
        The times of one in `every` of the rows that touch the job's window, and perhaps of some
        others. It has the kind, the magnitude, the columns and the lengths of the whole stream.
    reader
        For a window, a function that a worker calls to get at least the rows that touch it.
    named
        For distinct ids of such rows, a stream that has the whole one's notes and has these
        among its vertices, with the index of each. Its rows mean nothing.
        It is None if the sample has the notes and all vertices. Then every reader has those
        vertices too, with their numbers as their ids.
    """

    sample: Stream
    every: int
    reader: Callable[[Window], Reader]
    named: Callable[[Array], tuple[Stream, Int32]] | None = None

    def shares(self, window: Window) -> list[Reader]:
        """Readers for all that touches a window, each with about as many rows as a slab."""
        times = np.sort(self.sample.time[window.holds(self.sample.time)])
        step = max(SLAB_EDGES // self.every, 1)
        cuts = map(Fraction, np.unique(times[step::step]).tolist())
        return [self.reader(Window(*ends)) for ends in pairwise([window.start, *cuts, window.end])]


def touching(window: Window, time: Array, end: Array | None) -> Mask:
    """Mark the moments in a window, and the intervals that reach it."""
    last = time if end is None else end
    return Window(end=window.end).holds(time) & Window(start=window.start).holds(last)


def numbered(stream: Stream) -> Stream:
    """Only the rows of a stream, with the numbers of its vertices as their ids."""
    own = Stream(**{field.name: getattr(stream, field.name) for field in fields(Stream)})
    return replace(own, vertices=np.arange(len(own.vertices), dtype=np.int32), beside=Beside())


def survey_of_stream(stream: Stream) -> Survey:
    """The survey of a stream that the caller does hold. Each worker is sent its rows."""
    rows = numbered(stream)

    def reader(window: Window) -> Reader:
        own = rows_of(rows, touching(window, rows.time, rows.end))
        return lambda: own

    return Survey(stream, 1, reader)
