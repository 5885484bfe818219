"""The dynamic program over how long each vertex stays busy."""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np

from tempomatch.solvers.papers.budget import Budget
from tempomatch.solvers.papers.piecewise import solve_piecewise
from tempomatch.solvers.search import Search
from tempomatch_core.arrays import Int64
from tempomatch_core.model.problem import Problem, Solution

# A matching as a linked list: its size, its last pairing, and the matching before that one.
_Trail: TypeAlias = "tuple[int, int, _Trail | None]"


def dp_vertices(problem: Problem, search: Search) -> Solution:
    """Go through the candidates in time order, with a largest matching for each state reached.

    A state says for each vertex how long it stays busy, so there are at most (Δ + 1)^n.
    Exact, in O(m (Δ + 1)^n) time for m candidates on n vertices.

    References
    ----------
    Picavet, Nguyen, Bui-Xuan. Temporal Matching on Geometric Graph Data. CIAC 2021. Section 4.
    """
    return solve_piecewise(problem, search, "dp-vertices", _solve)


def _solve(problem: Problem, budget: Budget) -> Int64:
    table: dict[int, _Trail] = {0: (0, -1, None)}
    bits = 0
    for candidate, (one, other, booking) in enumerate(_steps(problem)):
        one_tick, other_tick = one & -one, other & -other
        bits = max(bits, (one | other).bit_length())
        following: dict[int, _Trail] = {}
        for state, trail in budget.each(table.items()):
            if state & one:
                state -= one_tick + other_tick if state & other else one_tick
            elif state & other:
                state -= other_tick
            elif (rival := following.get(state + booking)) is None or rival[0] <= trail[0]:
                following[state + booking] = (trail[0] + 1, candidate, trail)
            if (rival := following.get(state)) is None or rival[0] < trail[0]:
                following[state] = trail
        table = following
        budget.hold(len(table), bits)
    # Nobody has a candidate left to be busy for, so one state remains.
    _, last, before = table[0]
    chosen = []
    while before is not None:
        chosen.append(last)
        _, last, before = before
    return np.array(chosen[::-1], dtype=np.int64)


def _steps(problem: Problem) -> Iterator[tuple[int, int, int]]:
    """For each candidate, the masks of its ends' fields, and what taking it adds to a state.

    A state is one integer with a field for each vertex that may be busy. The field counts that
    vertex's own candidates and not slots, so states that block the same candidates are equal.
    """
    reaches = _reaches(problem)
    width = max(1, int(reaches.max()).bit_length())
    field = (1 << width) - 1
    shift_of: dict[int, int] = {}
    spare: list[int] = []
    for row in np.column_stack([problem.source, problem.target, reaches]):
        pair, reach = row[:2].tolist(), row[2:].tolist()
        for vertex in pair:
            if vertex not in shift_of:
                shift_of[vertex] = spare.pop() if spare else len(shift_of) * width
        one, other = shift_of[pair[0]], shift_of[pair[1]]
        yield field << one, field << other, reach[0] << one | reach[1] << other
        spare += [shift_of.pop(end) for end, count in zip(pair, reach, strict=True) if not count]


def _reaches(problem: Problem) -> Int64:
    """How many later candidates each candidate blocks at its source and at its target."""
    count = len(problem)
    ends = np.stack([problem.source, problem.target], axis=1).astype(np.int64)
    slots = problem.start - problem.start[0]
    first_clear = np.searchsorted(slots - problem.delta, slots)
    # Sorted by vertex and then by candidate, the blocked ones follow the candidate itself.
    keys = (ends * count + np.arange(count)[:, None]).ravel()
    order = keys.argsort()
    limits = (ends * count + first_clear[:, None]).ravel()
    reaches = np.empty(2 * count, dtype=np.int64)
    reaches[order] = np.searchsorted(keys[order], limits[order]) - np.arange(2 * count) - 1
    return reaches.reshape(count, 2)
