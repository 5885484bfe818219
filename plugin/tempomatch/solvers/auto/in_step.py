"""Matchings in rounds: everyone starts in the same few slots, and so comes free together.

Local moves cannot bring a crowd into step, or change the beat that it has fallen into.
"""

from dataclasses import replace

import numpy as np

from tempomatch.solvers.auto.sweeping import sweep
from tempomatch_core.arrays import Float64, Int64, Mask
from tempomatch_core.jit import compiled
from tempomatch_core.model.problem import Problem
from tempomatch_core.model.rows import Rows

# Chance adds about so many pairings to a slot's, so that rounds that are nearly as good get a turn.
_NOISE = 0.7
_LEAST_CANDIDATES, _NEAR = 2_000, 0.9


def rounds_to_rival(
    size: int, problem: Problem, rng: np.random.Generator, rows: Rows | None = None
) -> Int64 | None:
    """Rounds, if they come near enough to a matching of this size for a search to beat it."""
    if len(problem) < _LEAST_CANDIDATES or problem.delta == 1:
        return None
    rounds = in_step(problem, rng, rows)
    return rounds if len(rounds) >= _NEAR * size else None


def in_step(problem: Problem, rng: np.random.Generator, rows: Rows | None = None) -> Int64:
    """Match each slot by itself, and keep about the best set of slots that are `delta` apart.

    With the `rows` of a problem that is not plain, those slots are swept again under its rules.
    """
    chosen = sweep(replace(problem, delta=1))
    slots, sizes = np.unique(problem.start[chosen], return_counts=True)
    worth = sizes + rng.random() * _NOISE * rng.standard_normal(len(slots))
    is_round = np.zeros(len(slots), dtype=np.bool_)
    _choose(slots, worth, problem.delta, np.zeros(len(slots) + 1), is_round)
    if rows is None:
        return chosen[np.repeat(is_round, sizes)]
    members = np.flatnonzero(np.isin(problem.start, slots[is_round]))
    return members[sweep(problem.subset(members), replace(rows, spans=rows.spans[members]))]


@compiled
def _choose(slots: Int64, worth: Float64, delta: int, best: Float64, is_round: Mask) -> None:
    """Weighted interval scheduling. `best[i]` is what the slots from the i-th on can give."""
    after = len(slots)
    for at in range(len(slots) - 1, -1, -1):
        while slots[after - 1] - slots[at] >= delta:
            after -= 1
        best[at] = max(best[at + 1], worth[at] + best[after])
    last = -1
    for at in range(len(slots)):
        if best[at] > best[at + 1] and (last < 0 or slots[at] - slots[last] >= delta):
            is_round[at], last = True, at
