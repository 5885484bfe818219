"""Windows of `delta` slots, within which a matching uses each vertex once at the most."""

from collections.abc import Iterator

import numpy as np

from tempomatch.solvers.papers.budget import Budget
from tempomatch_core.arrays import Int64
from tempomatch_core.model.problem import Problem


def window_numbers(problem: Problem) -> Int64:
    """Each candidate's window, where window 0 begins with the first candidate."""
    return (problem.start - problem.start[:1]) // problem.delta


def window_end(problem: Problem, candidate: int) -> int:
    """The first candidate that starts at least `delta` slots after this one."""
    last_slot = min(int(problem.start[candidate]) + problem.delta - 1, int(problem.start[-1]))
    return int(problem.start.searchsorted(last_slot, side="right"))


def conflict_masks(problem: Problem, budget: Budget) -> list[int]:
    """For each candidate, a bit for itself and for each candidate that it conflicts with."""
    budget.hold(3 * len(problem), bits=len(problem))
    pairs = list(zip(problem.source.tolist(), problem.target.tolist(), strict=True))
    at_vertex: dict[int, int] = {}
    for candidate, pair in budget.each(enumerate(pairs)):
        for vertex in pair:
            at_vertex[vertex] = at_vertex.get(vertex, 0) | 1 << candidate
    slots = problem.start - problem.start[:1]
    lows = np.searchsorted(slots, slots - problem.delta, side="right").tolist()
    highs = np.searchsorted(slots - problem.delta, slots).tolist()
    return [
        (at_vertex[source] | at_vertex[target]) & bit_range(low, high)
        for (source, target), low, high in budget.each(zip(pairs, lows, highs, strict=True))
    ]


def matchings(conflicts: list[int], among: int) -> Iterator[tuple[int, int]]:
    """Every matching within the mask `among`, the greedy first: its members, and what it blocks."""
    stack = [(among, 0, 0)]
    while stack:
        free, members, blocked = stack.pop()
        while free:
            bit = free & -free
            stack.append((free ^ bit, members, blocked))
            mask = conflicts[bit.bit_length() - 1]
            free, members, blocked = free & ~mask, members | bit, blocked | mask
        yield members, blocked


def bit_range(low: int, high: int) -> int:
    """The mask of the candidates from `low` up to, but without, `high`."""
    return (1 << high) - (1 << low)


def set_bits(mask: int) -> list[int]:
    """The candidates of a mask, in rising order."""
    found = []
    while mask:
        found.append((mask & -mask).bit_length() - 1)
        mask &= mask - 1
    return found
