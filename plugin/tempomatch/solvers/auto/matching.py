"""A matching that can be changed a candidate at a time: the structure that all moves work on."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tempomatch_core.arrays import Int32, Int64, Mask
from tempomatch_core.jit import compiled, inlined
from tempomatch_core.model.rows import Rows

FREE = -1


class Matching(NamedTuple):
    """`owner[row]` is the pairing in that row, or FREE. `taken` marks the pairings.

    Pairings at one vertex are as long as any candidate there, so none fits strictly inside a
    candidate's span. The owners of the first and last row of its two spans are therefore all
    of a candidate's conflicts. One spare row at the end is always free.
    Row numbers are unsigned, which spares compiled code a test for negative indices.
    """

    spans: NDArray[np.uint32]
    owner: Int32
    taken: Mask

    @classmethod
    def of(cls, rows: Rows, order: Int64) -> "Matching":
        """Take each candidate of `order` that still fits."""
        owner = np.full(rows.count + 1, FREE, dtype=np.int32)
        matching = cls(rows.spans.view(np.uint32), owner, np.zeros(len(rows.spans), np.bool_))
        fill(matching, order)
        return matching

    def chosen(self) -> Int64:
        return np.flatnonzero(self.taken)

    def copy(self) -> "Matching":
        return Matching(self.spans, self.owner.copy(), self.taken.copy())


@inlined
def owners(matching: Matching, candidate: int) -> tuple[int, int, int, int]:
    """The pairings that conflict with a candidate, with repeats and FREE among them."""
    spans, owner, _ = matching
    at, one = np.uint32(candidate), np.uint32(1)
    return (
        owner[spans[at, 0]],
        owner[np.uint32(spans[at, 1] - one)],
        owner[spans[at, 2]],
        owner[np.uint32(spans[at, 3] - one)],
    )


@inlined
def rivals(matching: Matching, candidate: int) -> tuple[int, int]:
    """The lowest and highest pairing that conflict with a candidate, or FREE twice.

    They are equal exactly when the candidate can be inserted or swapped in.
    """
    a, b, c, d = owners(matching, candidate)
    lowest = min(min(np.uint32(a), np.uint32(b)), min(np.uint32(c), np.uint32(d)))
    return np.int32(lowest), max(max(a, b), max(c, d))  # type: ignore[return-value]


@inlined
def conflict_count(matching: Matching, candidate: int) -> int:
    a, b, c, d = owners(matching, candidate)
    count = int(a != FREE) + int((b != FREE) & (b != a))
    count += (c != FREE) & (c != a) & (c != b)
    return count + ((d != FREE) & (d != a) & (d != b) & (d != c))


@inlined
def put(matching: Matching, candidate: int, taken: bool) -> None:
    """Insert a candidate that has no conflict, or remove a pairing."""
    spans, owner, _ = matching
    at, value = np.uint32(candidate), candidate if taken else FREE
    for row in range(spans[at, 0], spans[at, 1]):
        owner[np.uint32(row)] = value
    for row in range(spans[at, 2], spans[at, 3]):
        owner[np.uint32(row)] = value
    matching.taken[at] = taken


@compiled
def fill(matching: Matching, order: Int64) -> None:
    """Insert each candidate of `order` that has no conflict when its turn comes."""
    for candidate in order:
        if rivals(matching, candidate)[1] == FREE:
            put(matching, candidate, True)


@compiled
def overwrite(matching: Matching, leaving: Int64, coming: Int64) -> None:
    """Remove the pairings `leaving`, then insert `coming`, removing whatever is in its way."""
    for pairing in leaving:
        put(matching, pairing, False)
    for candidate in coming:
        for rival in owners(matching, candidate):
            if rival != FREE:
                put(matching, rival, False)
        put(matching, candidate, True)


@compiled
def unblocked(matching: Matching, members: Int64) -> Int64:
    """Those of `members`, which rise, that conflict with no pairing outside of their range."""
    keep = np.ones(len(members), dtype=np.bool_)
    for index, candidate in enumerate(members):
        lowest, highest = rivals(matching, candidate)
        keep[index] = highest == FREE or (members[0] <= lowest and highest <= members[-1])
    return members[keep]
