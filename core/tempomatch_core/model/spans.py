"""Stretches of time that belong to owners, such as the times at which each vertex is free."""

from dataclasses import dataclass

import numpy as np

from tempomatch_core.arrays import Array, Int64, Mask, run_starts, subset_of
from tempomatch_core.jit import compiled
from tempomatch_core.model.rules import ENDLESS
from tempomatch_core.ranges import concatenated_ranges


@dataclass(frozen=True, eq=False)
class Spans:
    """Intervals `[begin, end)` of slots or ticks, each with the number of its owner.

    They are *merged* if they are sorted by owner and time, and none is empty or touches another.
    """

    owner: Array
    begin: Array
    end: Array

    @classmethod
    def lasting(cls, owner: Array, begin: Int64, slots: Int64) -> "Spans":
        """Spans of so many slots, cut short where their ends would overflow."""
        return cls(owner, begin, begin + np.minimum(slots, ENDLESS - np.maximum(begin, 0)))

    @classmethod
    def always(cls, owner: Array) -> "Spans":
        """All slots, for each of these owners."""
        return cls(owner, np.full(len(owner), -ENDLESS), np.full(len(owner), ENDLESS))

    def __len__(self) -> int:
        return len(self.owner)

    def where(self, which: Array) -> "Spans":
        return subset_of(self, which)

    def joined(self, other: "Spans") -> "Spans":
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return Spans(*map(np.concatenate, pairs))

    def loads(self) -> tuple["Spans", Int64]:
        """The stretches between each owner's begins and ends, and how many spans cover each."""
        owner, time = np.tile(self.owner, 2), np.concatenate([self.begin, self.end])
        order = np.lexsort((time, owner))
        owner, time = owner[order], time[order]
        load = np.cumsum(np.where(order < len(self), 1, -1))[:-1]
        covered = (load > 0) & (time[:-1] < time[1:])
        return Spans(owner[:-1], time[:-1], time[1:]).where(covered), load[covered]

    def merged(self) -> "Spans":
        """The time that each owner's spans cover together."""
        pieces, _ = self.where(self.begin < self.end).loads()
        opens = run_starts(pieces.owner)
        opens[1:] |= pieces.begin[1:] > pieces.end[:-1]
        return Spans(pieces.owner[opens], pieces.begin[opens], pieces.end[np.roll(opens, -1)])

    def without(self, other: "Spans") -> "Spans":
        """What is left of these merged spans of slots outside of `other`, which are merged too."""
        owners = np.unique(self.owner)
        other = other.where(np.isin(other.owner, owners))
        edges = Spans.always(owners).joined(Spans(other.owner, other.end, other.begin))
        begins, ends = (np.lexsort((times, edges.owner)) for times in (edges.begin, edges.end))
        gaps = Spans(edges.owner[begins], edges.begin[begins], edges.end[ends])
        return self.within(gaps.where(gaps.begin < gaps.end))[0]

    def overlapping(self, merged: "Spans") -> tuple[Int64, Int64]:
        """For each span, the first and the number of its owner's `merged` spans that it meets."""
        first = positions(merged.owner, merged.end, self.owner, self.begin, after=True)
        return first, np.maximum(
            positions(merged.owner, merged.begin, self.owner, self.end) - first, 0
        )

    def within(self, merged: "Spans") -> tuple["Spans", Int64]:
        """The parts of the spans that their owners' `merged` spans cover, and the span of each."""
        first, counts = self.overlapping(merged)
        ours, theirs = np.repeat(np.arange(len(self)), counts), concatenated_ranges(first, counts)
        begin = np.maximum(self.begin[ours], merged.begin[theirs])
        return Spans(self.owner[ours], begin, np.minimum(self.end[ours], merged.end[theirs])), ours

    def lies_in(self, merged: "Spans") -> Mask:
        """Mark the spans that one of their owner's `merged` spans covers whole."""
        parts, ours = self.within(merged)
        whole = np.zeros(len(self), dtype=np.bool_)
        whole[ours[(parts.begin == self.begin[ours]) & (parts.end == self.end[ours])]] = True
        return whole

    def slot_count(self) -> float:
        """How many slots the spans have together. It is a float, since it may pass int64."""
        # A difference that overflows int64 is right again when it is read without a sign.
        return float((self.end - self.begin).astype(np.uint64).sum(dtype=np.float64))

    def slots(self) -> tuple[Array, Int64]:
        """The owner and the slot, for each slot of each span."""
        lengths = self.end - self.begin
        return np.repeat(self.owner, lengths), concatenated_ranges(self.begin, lengths)


def positions(
    owner: Array, slot: Int64, wanted_owner: Array, wanted_slot: Int64, *, after: bool = False
) -> Int64:
    """`numpy.searchsorted` in rows that are sorted by owner and then by slot.

    Equal rows come after the position or, with `after`, before it.
    """
    offsets = np.zeros(max(owner.max(initial=0), wanted_owner.max(initial=0)) + 2, dtype=np.int64)
    np.cumsum(np.bincount(owner, minlength=len(offsets) - 1), out=offsets[1:])
    slot, owner, wanted = (
        np.ascontiguousarray(one, np.int64) for one in (slot, wanted_owner, wanted_slot)
    )
    return _positions(offsets, slot, owner, wanted, after)


@compiled
def _positions(offsets: Int64, slot: Int64, owner: Int64, wanted: Int64, after: bool) -> Int64:
    found = np.empty(len(owner), dtype=np.int64)
    for index in range(len(owner)):
        low, high = offsets[owner[index]], offsets[owner[index] + 1]
        while low < high:
            middle = (low + high) // 2
            if slot[middle] < wanted[index] or (after and slot[middle] == wanted[index]):
                low = middle + 1
            else:
                high = middle
        found[index] = low
    return found
