"""A link stream: first as the user's rows, then as timed edges on a grid of slots."""

from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import timedelta
from typing import Any, NamedTuple, TypeVar

import numpy as np

from tempomatch_core.arrays import Array, Float64, Int32, Int64, Mask, distinct_rows
from tempomatch_core.errors import LimitError, named
from tempomatch_core.options.quotas import WrittenQuota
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
class Coded:
    """A column of few different `values`: each row has the index of its own, or -1 for none."""

    codes: Int32
    values: Array

    def where(self, which: Array) -> "Coded":
        return Coded(self.codes[which], self.values)

    def decoded(self, codes: Int32) -> Array:
        """The values of these codes, with None for none."""
        return np.array([*self.values.tolist(), None], dtype=object)[codes]


class VertexRule(NamedTuple):
    """What overrides the options for one vertex. None leaves an option as it is."""

    id: int | str
    capacity: int | None
    rest: int | timedelta | None
    quotas: tuple[WrittenQuota, ...] | None


@dataclass(frozen=True, eq=False)
class Beside:
    """The tables that a job reads beside its rows.

    A calendar is a stream of intervals whose source and target are both its vertex. `span` is the
    first and last tick in the calendars, whoever's they are. `kept` has a row for each pairing of
    an earlier plan, whose times are slots if they are `kept_in_slots`.
    """

    availability: "Stream | None" = None
    busy: "Stream | None" = None
    span: tuple[float, float] | None = None
    kept: "Stream | None" = None
    kept_in_slots: bool = False
    vertex_rules: tuple[VertexRule, ...] | None = None

    @property
    def calendars(self) -> list["Stream"]:
        return [one for one in (self.availability, self.busy) if one is not None]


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
    Who is linked then depends on the resolution. With `visited` each row is likewise a visit of
    one vertex to a place.

    Rows may have a `weight`, a `request`, and a `length` in slots or as a duration. Those that are
    `timeless` are wishes, whose ticks mean nothing. In a bipartite stream `is_target` marks the
    vertices of the second kind, whose ids may be those of the first kind again. `zone` is the
    zone or offset in which date-times were written, where that is not UTC.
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
    _: KW_ONLY
    weight: Float64 | None = field(default=None, repr=False)
    request: Coded | None = field(default=None, repr=False)
    length: Coded | None = field(default=None, repr=False)
    visited: Coded | None = field(default=None, repr=False)
    timeless: Mask | None = field(default=None, repr=False)
    is_target: Mask | None = field(default=None, repr=False)
    zone: str | None = field(default=None, repr=False)
    beside: Beside = field(default=Beside(), repr=False)

    def __len__(self) -> int:
        return len(self.time)


_Stream = TypeVar("_Stream", bound=Stream)


def rows_of(stream: _Stream, which: Array) -> _Stream:
    """The stream with only these rows, and all of its vertices."""
    columns: dict[str, Any] = {}
    for name in (
        "source",
        "target",
        "time",
        "end",
        "weight",
        "timeless",
        "request",
        "length",
        "visited",
    ):
        if (column := getattr(stream, name)) is not None:
            columns[name] = column.where(which) if isinstance(column, Coded) else column[which]
    if stream.places is not None:
        columns["places"] = replace(stream.places, point=stream.places.point[which])
    return replace(stream, **columns)


def in_one_place(calendar: _Stream) -> _Stream:
    """A calendar as visits, so that any two who are free can meet."""
    everywhere = Coded(np.zeros(len(calendar), dtype=np.int32), np.zeros(1, dtype=np.int64))
    return replace(calendar, visited=everywhere, notes=(), beside=Beside(availability=calendar))


def magnitude_of(ticks: Array) -> float:
    """The largest absolute tick, or 0 if there is none."""
    return max(abs(ticks.min().item()), abs(ticks.max().item())) if len(ticks) else 0


@dataclass(frozen=True, eq=False)
class TimedEdges:
    """Distinct timed edges with `source < target`, sorted by source, target and slot.

    With `request`, each request has timed edges of its own, and they are sorted by it before slot.
    """

    source: Int32
    target: Int32
    slot: Int64
    vertex_count: int
    request: Int32 | None = None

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
        require_few_slots((last - first).astype(np.uint64).sum(dtype=np.float64) + len(first))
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


def require_few_slots(total: float) -> None:
    """Refuse intervals that would make too many timed edges, before any is made."""
    if total > MAX_INTERVAL_SLOTS:
        raise LimitError(
            f"The intervals cover {total:,.0f} slots in all, and the limit is "
            f"{MAX_INTERVAL_SLOTS:,}. Choose a coarser {named('resolution')} or a narrower window."
        )
