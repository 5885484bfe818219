"""A link stream: first as the user's rows, then as timed edges on a grid of slots."""

from dataclasses import dataclass, field

import numpy as np

from tempomatch_core.arrays import Array, Float64, Int32, Int64, Mask, distinct_rows
from tempomatch_core.errors import LimitError
from tempomatch_core.ranges import concatenated_ranges
from tempomatch_core.time.kinds import TimeKind

MAX_INTERVAL_SLOTS = 20_000_000


@dataclass(frozen=True, eq=False)
class Places:
    """A point in Euclidean space for each row of a stream, and the distance that links two.

    Points `on_globe` lie on a sphere, and `radius` is the chord under the user's metres.
    """

    point: Float64
    radius: float
    on_globe: bool


@dataclass(frozen=True, eq=False)
class Stream:
    """Who was in touch with whom, and when, before any resolution is chosen.

    `source` and `target` index `vertices`, the user's ids in sorted order, so that no answer
    depends on the order of the rows. `time` is in *ticks*: the user's own numbers (int64 or
    float64), or int64 microseconds since 1970, on the wall clock for dates and local date-times.
    With `end`, each row is the interval `[time, end)`.

    `magnitude` is the largest absolute time in the whole of the data, even where these rows are
    one window of it, so that every window judges the unit of numeric times alike.

    With `places`, each row is a position of one vertex, which is both its source and its target.
    Who is linked then depends on the resolution.
    """

    vertices: Array = field(repr=False)
    source: Int32 = field(repr=False)
    target: Int32 = field(repr=False)
    time: Array = field(repr=False)
    kind: TimeKind
    magnitude: float = field(repr=False)
    end: Array | None = field(default=None, repr=False)
    notes: tuple[str, ...] = ()
    places: Places | None = field(default=None, repr=False)

    def __len__(self) -> int:
        return len(self.time)


def magnitude_of(ticks: Array) -> float:
    """The largest absolute tick, or 0 if there is none."""
    return max(abs(ticks.min().item()), abs(ticks.max().item())) if len(ticks) else 0


@dataclass(frozen=True, eq=False)
class TimedEdges:
    """Distinct timed edges with `source < target`, sorted by source, target and slot."""

    source: Int32
    target: Int32
    slot: Int64
    vertex_count: int

    @classmethod
    def of(cls, source: Array, target: Array, slot: Array, vertex_count: int) -> "TimedEdges":
        """Take rows in any order and direction, leaving out loops and repeats."""
        lower = np.minimum(source, target).astype(np.int32, copy=False)
        upper = np.maximum(source, target).astype(np.int32, copy=False)
        lower[lower == upper] = vertex_count  # Loops sort last, where cutting them off is free.
        lower, upper, slot = distinct_rows(lower, upper, slot.astype(np.int64, copy=False))
        links = slice(np.searchsorted(lower, np.int32(vertex_count)))
        return cls(lower[links], upper[links], slot[links], vertex_count)

    @classmethod
    def of_intervals(
        cls, source: Array, target: Array, first: Int64, last: Int64, vertex_count: int
    ) -> "TimedEdges":
        """Link each pair in every slot from its `first` to its `last`."""
        # A difference that overflows int64 is right again when it is read without a sign.
        total = (last - first).astype(np.uint64).sum(dtype=np.float64) + len(first)
        if total > MAX_INTERVAL_SLOTS:
            raise LimitError(
                f"The intervals cover {total:,.0f} slots in all, and the limit is "
                f"{MAX_INTERVAL_SLOTS:,}. Choose a coarser resolution or a narrower window."
            )
        lengths = last - first + 1
        slot = concatenated_ranges(first, lengths)
        return cls.of(np.repeat(source, lengths), np.repeat(target, lengths), slot, vertex_count)

    def __len__(self) -> int:
        return len(self.slot)

    def linked(self) -> Mask:
        """Mark the vertices that have a timed edge."""
        linked = np.zeros(self.vertex_count, dtype=np.bool_)
        linked[self.source] = linked[self.target] = True
        return linked

    def linked_vertices(self) -> int:
        """How many vertices have a timed edge."""
        return int(self.linked().sum())
