"""A matching under any limits, which can be changed a candidate at a time."""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

from tempomatch.solvers.auto.chance import State, below, new_state
from tempomatch.solvers.auto.ruled.members import Members
from tempomatch_core.arrays import Float64, Int32, Int64, Mask
from tempomatch_core.jit import compiled, inlined
from tempomatch_core.model.rows import Rows

MOST_RIVALS = 8
TOO_DEAR = -1
# Where a full row has many pairings, the cheapest of so many makes way.
_SAMPLE = 6


class Loads(NamedTuple):
    """`room[row]` is what is left of a row's limit, and `taken` marks the pairings.

    `owner[row]` sums a code for each pairing in the row, which names it and the end of its span.
    So a full row with a limit of 1 tells its pairing at once. Those of other rows are found through
    `bits`, which has a bit for each place of `members`. `rivals` is what `make_way` last found.
    """

    spans: NDArray[np.uint32]
    limits: Int32
    room: Int32
    owner: Int64
    taken: Mask
    bits: NDArray[np.uint64]
    members: Members
    rivals: Int32
    state: State

    @classmethod
    def of(cls, rows: Rows, chosen: Int64, rng: np.random.Generator) -> "Loads":
        """Rows with a limit of 1 leave no choice of rival, so their sides are put first."""
        widths, is_shared = rows.widths, np.append(rows.limits > 1, False)[rows.spans[:, ::2]]
        totals = widths.sum(axis=0)
        sides = np.lexsort((totals, (widths * is_shared).sum(axis=0) > 0))
        sides = sides[totals[sides] > 0] if rows.count else sides
        spans = rows.spans.reshape(len(widths), -1, 2).take(sides, axis=1).reshape(len(widths), -1)
        members = Members.of(Rows(spans, rows.limits, (len(sides),)))
        loads = cls(
            spans=spans.view(np.uint32),
            limits=rows.limits,
            room=rows.limits.copy(),
            owner=np.zeros(rows.count, dtype=np.int64),
            taken=np.zeros(len(spans), dtype=np.bool_),
            bits=np.zeros(len(members.candidate) // 64 + 1, dtype=np.uint64),
            members=members,
            rivals=np.empty(MOST_RIVALS, dtype=np.int32),
            state=new_state(rng),
        )
        flip_all(loads, chosen)
        return loads

    def chosen(self) -> Int64:
        return np.flatnonzero(self.taken)


@compiled
def flip_all(loads: Loads, candidates: Int64) -> None:
    for candidate in candidates:
        flip(loads, candidate)


@inlined
def span(loads: Loads, candidate: int, side: int) -> tuple[int, int]:
    """The span that begins in column `side`, as signed numbers."""
    at = np.uint32(candidate)
    return np.int64(loads.spans[at, side]), np.int64(loads.spans[at, side + 1])  # type: ignore[return-value]


@inlined
def flip(loads: Loads, candidate: int) -> int:
    """Insert a candidate, or remove it if it is a pairing. Returns the number of its rows."""
    spans, room, owner = loads.spans, loads.room, loads.owner
    sign, count = -1 if loads.taken[candidate] else 1, 0
    loads.taken[candidate] = sign > 0
    for side in range(spans.shape[1] // 2):
        begin, end = span(loads, candidate, 2 * side)
        code = sign * (np.int64(candidate) << 32 | np.int64(end))
        for row in range(begin, end):
            room[np.uint32(row)] -= sign
            owner[np.uint32(row)] += code
        place = loads.members.place[candidate, side]
        loads.bits[np.uint32(place >> 6)] ^= np.uint64(1) << np.uint64(place & 63)
        count += end - begin
    return count


@inlined
def make_way(loads: Loads, costs: Float64, candidate: int, budget: float) -> int:
    """List pairings without which a candidate would fit, and count them.

    Returns TOO_DEAR as soon as their `costs` are more than the budget.
    """
    spans, rivals, count = loads.spans, loads.rivals, 0
    for side in range(0, spans.shape[1], 2):
        row, end = span(loads, candidate, side)
        while row < end:
            if loads.room[np.uint32(row)] > 0:
                row += 1
                continue
            if loads.limits[np.uint32(row)] == 1:
                code = loads.owner[np.uint32(row)]
            else:
                code = _one_of_many(loads, costs, row, count)
            rival, row, is_new = code >> 32, code & 0xFFFFFFFF, True
            for index in range(count):
                is_new &= rivals[index] != rival
            if is_new:
                budget -= costs[np.uint32(rival)]
                if budget < 0 or count == MOST_RIVALS:
                    return TOO_DEAR
                rivals[count] = rival
                count += 1
    return count if budget >= 0 else TOO_DEAR


@inlined
def _one_of_many(loads: Loads, costs: Float64, row: int, listed: int) -> int:
    """The code of a pairing in a full row: a rival that is listed already, or else a cheap one."""
    spans, members = loads.spans, loads.members
    for index in range(listed):
        rival = loads.rivals[index]
        for side in range(0, spans.shape[1], 2):
            if spans[rival, side] <= row < spans[rival, side + 1]:
                return np.int64(rival) << 32 | np.int64(spans[rival, side + 1])  # type: ignore[return-value]
    first, stop = members.first[row], members.stop[row]
    at, best, least = first + below(loads.state, stop - first), first, np.inf
    wanted = 1 + below(loads.state, min(loads.limits[row], _SAMPLE))
    while wanted:
        ahead = loads.bits[at >> 6] >> np.uint64(at & 63)
        at = at + np.int64(trailing_zeros(ahead)) if ahead else (at | 63) + 1  # type: ignore[call-arg]
        if ahead and at < stop:
            if members.until[at] > row:
                wanted -= 1
                if costs[members.candidate[at]] <= least:
                    best, least = at, costs[members.candidate[at]]
            at += 1
        if at >= stop:
            at = first
    return np.int64(members.candidate[best]) << 32 | np.int64(members.until[best])  # type: ignore[return-value]
