"""The verifier. It works from the definitions and shares no code with candidates or solvers."""

from dataclasses import dataclass

import numpy as np

from tempomatch_core.arrays import Int32, Int64
from tempomatch_core.jit import compiled
from tempomatch_core.model.stream import TimedEdges


@dataclass(frozen=True)
class Unlinked:
    """The pair of a pairing is not linked in one of the slots that it needs."""

    pairing: int
    slot: int


@dataclass(frozen=True)
class Conflict:
    """A pairing starts too close to an earlier one in the list, which shares `vertex`."""

    pairing: int
    other: int
    vertex: int


def first_violation(
    edges: TimedEdges, source: Int32, target: Int32, start: Int64, gamma: int, delta: int
) -> Unlinked | Conflict | None:
    """Say why these pairings are not a matching of `edges`, or return None if they are."""
    lower, upper = np.minimum(source, target), np.maximum(source, target)
    pairs = edges.source.astype(np.int64) << 32 | edges.target
    wanted = lower.astype(np.int64) << 32 | upper
    begin, end = np.searchsorted(pairs, wanted), np.searchsorted(pairs, wanted, side="right")
    pairing, slot = _first_unlinked(edges.slot, begin, end, start, gamma)
    if pairing >= 0:
        return Unlinked(pairing, slot)
    return _first_conflict(source, target, start, delta)


@compiled
def _first_unlinked(
    slots: Int64, begin: Int64, end: Int64, start: Int64, gamma: int
) -> tuple[int, int]:
    for pairing in range(len(start)):
        linked = slots[begin[pairing] : end[pairing]]
        at = np.searchsorted(linked, start[pairing])
        for step in range(gamma):
            if at + step == len(linked) or linked[at + step] != start[pairing] + step:
                return pairing, start[pairing] + step
    return -1, 0


def _first_conflict(source: Int32, target: Int32, start: Int64, delta: int) -> Conflict | None:
    vertex, slot = np.concatenate([source, target]), np.tile(start, 2)
    order = np.lexsort((slot, vertex))
    clashes = np.flatnonzero((np.diff(vertex[order]) == 0) & (np.diff(slot[order]) < delta))
    if not len(clashes):
        return None
    earlier, later = np.sort([order[clashes] % len(start), order[clashes + 1] % len(start)], axis=0)
    first = np.argmin(later)
    return Conflict(int(later[first]), int(earlier[first]), int(vertex[order[clashes[first]]]))
