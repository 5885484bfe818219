"""Simulated annealing under any gains and limits, guided by the relaxation.

A move inserts a candidate and removes what is in its way. Moves are judged by *worth*, which is
gain less a part of the prices: a pairing that makes way then costs less, as the room that it frees
is valued too, and candidates that waste room are kept out.
"""

from typing import NamedTuple

import numpy as np

from tempomatch.solvers.auto.chance import luck
from tempomatch.solvers.auto.effort import Effort
from tempomatch.solvers.auto.ruled.loads import TOO_DEAR, Loads, flip, make_way
from tempomatch.solvers.packing import Packing
from tempomatch_core.arrays import Float64, Int64, Mask
from tempomatch_core.jit import compiled

_STAGES = 40
_STAGES_BETWEEN_HARVESTS = 4
_MOST_STEPS_BETWEEN_CHECKS = 3_000_000
_STEPS_A_SIDE = 3
# Were every even swap accepted, the same swaps would be undone and redone in step.
_RELUCTANCE = 0.2


class Cooling(NamedTuple):
    """The heat falls from `hot` to `cold`, while `pull`, a bonus for each candidate, fades."""

    worth: Float64
    pull: Float64
    hot: float
    cold: float


def anneal(
    packing: Packing, chosen: Int64, cooling: Cooling, effort: Effort, rng: np.random.Generator
) -> Int64:
    """Spend what is left of the effort, and return a matching at least as good as `chosen`.

    The warm matching is never good everywhere at once, so its good parts are harvested.
    """
    # Sweeps in time order would push every pairing the same way.
    order = rng.permutation(len(packing))
    shuffled, worth, pull = packing.subset(order), cooling.worth[order], cooling.pull[order]
    best, gains = np.sort(np.argsort(order)[chosen]), shuffled.gains.values
    loads = Loads.of(shuffled.rows, best, rng)
    peak, sweep = loads.taken.copy(), _STEPS_A_SIDE * loads.spans.size // 2
    stage = min(effort.steps_left / _STAGES, _MOST_STEPS_BETWEEN_CHECKS)
    effort.spend(100_000 + 150 * len(order))
    began, harvested = effort.progress, effort.progress
    while (progress := effort.progress) < 1:
        along = (progress - began) / (1 - began)
        heat = cooling.hot * (cooling.cold / cooling.hot) ** along
        sweeps = int(stage / max(sweep, 1)) + 1
        steps = _sweeps(loads, worth + pull * (1 - along), gains, heat, sweeps, peak)
        effort.spend(10_000 + sweeps * sweep + steps)
        is_due = progress - harvested > _STAGES_BETWEEN_HARVESTS / _STAGES
        if is_due and stage > 20 * (len(order) + 10_000):
            best, harvested = shuffled.recombined(best, loads.chosen()), progress
    for other in (loads.chosen(), np.flatnonzero(peak)):
        best = shuffled.recombined(best, other)
    return np.sort(order[shuffled.filled(best)])


@compiled
def _sweeps(
    loads: Loads, worth: Float64, gains: Float64, heat: float, count: int, peak: Mask
) -> int:
    """Offer every candidate its move, `count` times. Returns the steps spent on the moves made.

    `peak` marks the best matching that any sweep has ended with.
    """
    taken, steps, lead = loads.taken, 0, 0.0
    for candidate in range(len(gains)):
        lead += gains[candidate] * (np.int64(taken[candidate]) - np.int64(peak[candidate]))
    for _ in range(count):
        for candidate in range(len(gains)):
            allowance = heat * (luck(loads.state) - _RELUCTANCE)
            if taken[candidate]:
                rivals = 0 if worth[candidate] < allowance - heat else TOO_DEAR
            else:
                rivals = make_way(loads, worth, candidate, worth[candidate] + allowance)
            for index in range(rivals + 1):
                mover = loads.rivals[index] if index < rivals else candidate
                lead += -gains[mover] if taken[mover] else gains[mover]
                steps += 12 + flip(loads, mover) // 4
        if lead > 0:
            lead = 0.0
            for candidate in range(len(gains)):
                peak[candidate] = taken[candidate]
    return steps
