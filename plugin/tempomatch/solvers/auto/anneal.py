"""Simulated annealing, which rearranges a matching on a large scale."""

from math import exp

import numpy as np
from numpy.typing import NDArray

from tempomatch.solvers.auto.chance import State, below, fraction, new_state
from tempomatch.solvers.auto.effort import Effort
from tempomatch.solvers.auto.matching import FREE, Matching, conflict_count, put, rivals
from tempomatch.solvers.auto.recombine import recombine
from tempomatch_core.arrays import Int32, Int64
from tempomatch_core.jit import compiled, inlined

Weights = NDArray[np.float32]

# A move that loses a pairing is tried with probability e^-β.
_FIRST_BETA, _LAST_BETA = 6.0, 11.0
_SWEEPS_BETWEEN_HARVESTS = 30
_BLOCK = 1024
# Small gaps are of no use to anyone, so a pairing prefers to touch its neighbours in time.
_STICKINESS = np.exp(0.5 * np.arange(5)).astype(np.float32)
# Were every even swap accepted, the same swaps would be undone and redone in step.
_RELUCTANCE = 1.3


def anneal(
    matching: Matching, weights: Weights, effort: Effort, until: float, rng: np.random.Generator
) -> Int64:
    """Cool `matching` until the effort's progress is `until`, and return the best that was seen.

    Among matchings of one size, those whose pairings have larger `weights` are preferred.
    The warm matching is never good everywhere at once, so its good parts are harvested.
    """
    best, state = matching.chosen(), new_state(rng)
    sweeps = int(np.clip(10**7 // len(weights), 1, _SWEEPS_BETWEEN_HARVESTS))
    while (progress := effort.progress / until) < 1:
        beta = _FIRST_BETA + (_LAST_BETA - _FIRST_BETA) * progress
        effort.spend(_sweeps(matching, weights, sweeps, exp(-beta), state))
        harvest = matching.copy()
        recombine(harvest, best)
        best = harvest.chosen()
        effort.spend(10_000 + 40 * len(best))
    return best


@compiled
def _sweeps(matching: Matching, weights: Weights, count: int, heat: float, state: State) -> int:
    """Offer every candidate its move, `count` times. Returns the steps spent.

    Few candidates can move, so each block is first sifted by a loop without branches.
    """
    movable = np.empty(_BLOCK, dtype=np.int32)
    steps, kicks_due = 0, fraction(state)
    for _ in range(count):
        for begin in range(0, len(weights), _BLOCK):
            size = min(_BLOCK, len(weights) - begin)
            found = 0
            for candidate in range(begin, begin + size):
                lowest, highest = rivals(matching, candidate)
                movable[np.uint32(found)] = candidate
                found += (lowest == highest) & (highest != candidate)
            _swap_in_random_order(matching, weights, movable, found, state)
            kicks_due += heat * size
            while kicks_due >= 1:
                kicks_due -= 2 * fraction(state)
                _kick(matching, weights, begin + below(state, size), state)
            steps += 2 * size // 3 + 12 * found
    return steps


@inlined
def _swap_in_random_order(
    matching: Matching, weights: Weights, movable: Int32, count: int, state: State
) -> None:
    for left in range(count, 0, -1):
        at = below(state, left)
        candidate, movable[at] = movable[at], movable[left - 1]
        lowest, rival = rivals(matching, candidate)
        if lowest != rival:
            continue
        if rival != FREE:
            held = weights[rival] * _stickiness(matching, rival, rival)
            offered = weights[candidate] * _stickiness(matching, candidate, rival)
            if offered < held * _RELUCTANCE * fraction(state):
                continue
            put(matching, rival, False)
        put(matching, candidate, True)


@inlined
def _kick(matching: Matching, weights: Weights, candidate: int, state: State) -> None:
    """Trade two pairings for one candidate."""
    if conflict_count(matching, candidate) == 2:
        one, other = rivals(matching, candidate)
        if weights[candidate] > weights[one] * weights[other] * fraction(state):
            put(matching, one, False)
            put(matching, other, False)
            put(matching, candidate, True)


@inlined
def _stickiness(matching: Matching, candidate: int, leaving: int) -> float:
    spans, owner, _ = matching
    touching = 0
    for side in (0, 2):
        for row in (np.int64(spans[candidate, side]) - 1, np.int64(spans[candidate, side + 1])):
            touching += (owner[row] != FREE) & (owner[row] != leaving)
    return _STICKINESS[touching]
