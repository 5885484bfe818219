"""Beam search through time, for few vertices and a long `delta`.

There a pairing can slide over many slots, and annealing spends its moves on that. The beam goes
through the candidates once, with thousands of partial matchings side by side. Each is scored by
its size and by what the timelines of its vertices still promise, and the best go on.
"""

import numpy as np

from tempomatch.solvers.auto.beam_states import (
    NONE,
    Candidates,
    advance,
    best_matching,
    first_states,
    with_room,
)
from tempomatch.solvers.auto.effort import STEPS_PER_UNIT, Effort
from tempomatch.solvers.auto.timelines import STEPS_OF_A_PASS, Timelines
from tempomatch_core.arrays import Int64
from tempomatch_core.model.problem import Problem
from tempomatch_core.model.resources import pair_numbers
from tempomatch_core.model.rows import Rows

_PASSES = (3, 4, 8)
# The timelines promise more than a matching can keep, so a pairing in hand counts this much extra.
_BONUS = 0.3
# Two states are twins if no vertex comes free much more than this part of a span later in one.
_GRAIN = 0.2
_NARROWEST, _WIDEST = 8, 30_000


def beam(problem: Problem, effort: Effort, rng: np.random.Generator) -> Int64:
    """A matching, by a beam that is as wide as the effort allows."""
    candidates, vertices = _candidates(problem, rng), problem.vertex_count
    effort.spend((sum(_PASSES) + 10) * STEPS_OF_A_PASS * len(problem))
    cost = 0.3 + 0.01 * vertices  # The steps for each candidate and state, until they are known.
    widest = int(np.clip(2 * effort.steps_left / (cost * len(problem)), _NARROWEST, _WIDEST))
    state, at, tried, steps = first_states(vertices, 3 * widest), 0, 1e5, 1e5 * cost
    while at < len(problem):
        left = max(1 - effort.progress, 0) * effort.allowed * STEPS_PER_UNIT
        width = int(np.clip(left * tried / (steps * (len(problem) - at)), _NARROWEST, widest))
        state = with_room(state)
        until, spent = advance(candidates, state, at, width)
        effort.spend(spent)
        at, tried, steps = until, tried + width * (until - at), steps + spent
    return best_matching(state)


def _candidates(problem: Problem, rng: np.random.Generator) -> Candidates:
    timelines = Timelines(problem, 6.0)
    for stage, passes in enumerate(_PASSES):
        if stage:
            timelines.sharpen()
        for _ in range(passes):
            timelines.balance()
    takes, waits = timelines.outlook()
    takes += _BONUS + 0.01 * rng.random(len(problem))
    spans, pairs = Rows.of(problem).spans, pair_numbers(problem)
    order, earlier = np.argsort(pairs, kind="stable"), np.full((len(problem), 2), NONE, np.int32)
    follows = np.flatnonzero(np.diff(pairs[order]) == 0)
    earlier[order[follows + 1]] = spans[order[follows], ::2]
    ends = np.column_stack([problem.source, problem.target])
    grain = max(int(_GRAIN * (spans[:, 1] - spans[:, 0]).mean()).bit_length() - 1, 0)
    scores = (takes.astype(np.float32), waits.astype(np.float32))
    return Candidates(ends, spans, earlier, *scores, grain)
