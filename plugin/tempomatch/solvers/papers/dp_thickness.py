"""The dynamic program over the candidates of the last delta slots."""

from collections.abc import Iterator

import numpy as np

from tempomatch.solvers.papers.budget import Budget
from tempomatch.solvers.papers.piecewise import solve_piecewise
from tempomatch.solvers.search import Search
from tempomatch_core.arrays import Int64
from tempomatch_core.model.line_graph import horizons
from tempomatch_core.model.problem import Problem, Solution

# A matching as its size, its last candidate and the matching before that, so that the entries of
# the table share what they have in common.
_Matching = tuple[int, int, "_Matching | None"]
_EMPTY: _Matching = (0, -1, None)
_STEPS_PER_CANDIDATE = 20


def dp_thickness(problem: Problem, search: Search) -> Solution:
    """Sweep through time, with the best matching for each choice among the recent candidates.

    Exact on any input. The thickness θ is the most candidates that start in one slot, so the
    table has at most 2^(delta θ) entries, however many vertices there are, and m candidates take
    O(m 2^(delta θ)) steps.

    References
    ----------
    Picavet, Nguyen, Bui-Xuan. Temporal Matching on Geometric Graph Data. CIAC 2021. Algorithm 1.
    """
    return solve_piecewise(problem, search, "dp-thickness", largest_matching)


def largest_matching(problem: Problem, budget: Budget) -> Int64:
    """Fill the table, a candidate at a time.

    The paper has an entry for each set of candidates chosen in the last delta − 1 slots. Two such
    sets that block the same later candidates have the same future, so they share an entry here.
    Its key has bit i set where the candidate i places on from the present one is blocked.
    """
    table = {0: _EMPTY}
    for candidate, blocks in enumerate(_later_conflicts(problem)):
        budget.spend(_STEPS_PER_CANDIDATE)
        following: dict[int, _Matching] = {}
        for blocked, matching in budget.each(table.items()):
            size, later = matching[0], blocked >> 1
            if later not in following or following[later][0] < size:
                following[later] = matching
            if not blocked & 1:
                later |= blocks
                if later not in following or following[later][0] <= size:
                    following[later] = (size + 1, candidate, matching)
        table = following
        budget.hold(len(table), bits=blocks.bit_length())
    return _candidates_of(table[0])


def _later_conflicts(problem: Problem) -> Iterator[int]:
    """For each candidate, a number with bit i set where it conflicts with the one i + 1 later."""
    for candidate, horizon in enumerate(horizons(problem).tolist()):
        one, other = problem.source[candidate], problem.target[candidate]
        later = slice(candidate + 1, horizon)
        source, target = problem.source[later], problem.target[later]
        shared = (source == one) | (source == other) | (target == one) | (target == other)
        yield int.from_bytes(np.packbits(shared, bitorder="little").tobytes(), "little")


def _candidates_of(matching: _Matching) -> Int64:
    chosen = []
    while matching[2] is not None:
        chosen.append(matching[1])
        matching = matching[2]
    return np.array(chosen[::-1], dtype=np.int64)
