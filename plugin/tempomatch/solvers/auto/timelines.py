"""The problem as one timeline for each vertex, tied together by the candidates that they share.

A vertex alone is easy. Give each of its candidates a *weight*, let a schedule count as the product
of its weights, and one pass through time gives the odds that a random schedule has a candidate.
The two ends of a candidate disagree about those odds, and each pass adjusts their weights as it
goes by. News thus travels the whole stream in one pass, however long `delta` is, where a
primal-dual step moves it by one row.
"""

from typing import NamedTuple

import numpy as np

from tempomatch.solvers.auto.odd_sets import Shares
from tempomatch_core.arrays import Float64, Int32, Int64
from tempomatch_core.jit import compiled, inlined
from tempomatch_core.model.problem import Problem

ONE = 1 << 24  # A gain of 1, as an integer.
STEPS_OF_A_PASS = 9  # For each candidate, in the steps of `Effort`.

_WEIGH, _BALANCE, _BELIEVE = range(3)
_FREE, _ALL = 0, 1
# Totals are kept up by differences, so they are summed afresh once one has drifted this far from 1.
_DRIFT = 1e3
_MOST_ODDS = 1e11
_LEAST_BALANCED, _LEAST_BELIEVED = 1e-3, 1e-25


class _Ends(NamedTuple):
    """`weights` and `odds` have a column for each end of a candidate.

    Ahead of a pass, `odds` are those of taking the candidate if the vertex is free. While the
    candidate holds the vertex they are the mass of the schedules that took it, and behind the pass
    they are odds again, for the way back.
    """

    source: Int32
    target: Int32
    start: Int64
    weights: Float64
    odds: Float64
    beliefs: Shares


class Timelines:
    """Weights for all ends, under which a pairing counts `exp(sharpness × gain)` times as much."""

    def __init__(self, problem: Problem, sharpness: float, gains: Shares | None = None) -> None:
        self._problem, self.sharpness, count = problem, sharpness, len(problem)
        self._gains = np.ones(1, dtype=np.float32) if gains is None else gains
        weights = np.empty((count, 2))
        weights[:] = np.exp(sharpness / 2 * self._gains)[:, None]
        odds, beliefs = np.empty((count, 2)), np.ones(count, dtype=np.float32)
        self._ends = _Ends(problem.source, problem.target, problem.start, weights, odds, beliefs)
        self._backwards = False
        self._pass(_WEIGH)

    @property
    def beliefs(self) -> Shares:
        """The odds of each candidate, as the last pass left them."""
        return self._ends.beliefs

    @property
    def shares(self) -> Shares:
        return self.beliefs / (1 + self.beliefs)

    def balance(self) -> None:
        """Move weight between the ends of each candidate until they agree. For gains of 1.

        This is coordinate descent on a smoothed dual of the linear relaxation, as in Sinkhorn's
        algorithm. The sharper it is, the nearer to that optimum it ends, and the more slowly.
        """
        self._pass(_BALANCE)

    def sharpen(self) -> None:
        """Double the sharpness, and keep each end's part of the gain."""
        np.square(self._ends.weights, out=self._ends.weights)
        self.sharpness *= 2
        self._pass(_WEIGH)

    def believe(self, conviction: float) -> None:
        """A pass of belief propagation: each end takes its weight from what the other can spare.

        With `conviction` above 0 the beliefs so far count as evidence, and so drift to a matching.
        """
        evidence = np.log(self.beliefs + np.float32(1e-30))
        evidence *= np.float32(conviction)
        np.clip(evidence, -30, 12, out=evidence)
        evidence += np.float32(self.sharpness) * self._gains
        self._pass(_BELIEVE, np.exp(evidence, out=evidence))

    def outlook(self) -> tuple[Float64, Float64]:
        """What it does to the promise of balanced timelines, in pairings, to take each candidate,
        and for each end that is free, to let it pass. Neither is ever positive.
        """
        if self._backwards:
            self.balance()
        odds = np.clip(np.nan_to_num(self._ends.odds), 1e-100, 1e100)
        waits = -np.log1p(odds) / self.sharpness
        return (np.log(odds) / self.sharpness + waits).sum(axis=1), waits

    def payments(self) -> Int32:
        """What each end puts on the last row of its span, out of ONE. For gains of 1.

        The gain of a candidate is split between its ends as its weights suggest, and each vertex
        pays just enough to cover its parts. These prices leave no profit, so their total is a
        bound, whatever the weights are.
        """
        problem, weights = self._problem, self._ends.weights
        tilt = np.log(weights[:, 0])
        tilt *= ONE / self.sharpness
        parts = np.fmax(np.fmin(tilt, ONE, out=tilt), 0, out=tilt).astype(np.int32)
        paid, totals = np.empty((len(problem), 2), np.int32), np.zeros(problem.vertex_count, int)
        _pay(problem.source, problem.target, problem.start, problem.delta, parts, totals, paid)
        return paid

    def _pass(self, rule: int, boosts: Shares | None = None) -> None:
        problem, boosts = self._problem, self._gains if boosts is None else boosts
        masses, step = np.ones((problem.vertex_count, 2)), -1 if self._backwards else 1
        _pass(self._ends, masses, problem.delta, step, rule, boosts, np.exp(self.sharpness))
        self._backwards = not self._backwards


@compiled
def _pass(
    ends: _Ends, masses: Float64, delta: int, step: int, rule: int, boosts: Shares, whole: float
) -> None:
    """`masses[vertex]` has that of the schedules in which it is free now, and that of all."""
    source, target, start, weights, odds, beliefs = ends
    head = tail = summed = 0 if step > 0 else len(start) - 1
    stop, has_drifted = head + step * len(start), False
    while tail != stop:
        if head == stop or abs(start[head] - start[tail]) >= delta:
            _release(odds, masses, np.uint32(tail), 0, source[np.uint32(tail)])
            _release(odds, masses, np.uint32(tail), 1, target[np.uint32(tail)])
            tail += step
            continue
        at = np.uint32(head)
        one, other = np.uint32(source[at]), np.uint32(target[at])
        head += step
        if rule == _WEIGH:
            first, second = (
                masses[one, _FREE] * weights[at, 0],
                masses[other, _FREE] * weights[at, 1],
            )
            first_rest, second_rest = masses[one, _ALL], masses[other, _ALL]
        else:
            first, first_rest = _branch(masses, one, odds[at, 0])
            second, second_rest = _branch(masses, other, odds[at, 1])
            both = (weights[at, 0], weights[at, 1], first / first_rest, second / second_rest)
            new = _balanced(both, whole) if rule == _BALANCE else _believed(both, boosts[at])
            first, second = first * (new[0] / both[0]), second * (new[1] / both[1])
            weights[at, 0], weights[at, 1] = new
            beliefs[at] = min(max(first / first_rest, 1e-30), _MOST_ODDS)
        odds[at, 0], odds[at, 1] = first, second
        first, second = first + first_rest, second + second_rest
        masses[one, _ALL], masses[other, _ALL] = first, second
        has_drifted |= (max(first, second) > _DRIFT) | (min(first, second) < 1 / _DRIFT)
        if has_drifted and (tail - summed) * step > 0:
            begin, end = (tail, head) if step > 0 else (head + 1, tail + 1)
            _normalise(ends, masses, begin, end)
            summed, has_drifted = head - step, False


@inlined
def _branch(masses: Float64, vertex: np.uint32, odds: float) -> tuple[float, float]:
    """Part the free mass at a candidate. Returns the mass that takes it, and all that does not."""
    masses[vertex, _FREE] /= 1 + odds
    taking = masses[vertex, _FREE] * odds
    return taking, max(masses[vertex, _ALL] - taking, taking / _MOST_ODDS)


@inlined
def _release(odds: Float64, masses: Float64, candidate: np.uint32, side: int, vertex: int) -> None:
    mass = odds[candidate, side]
    odds[candidate, side] = mass / masses[np.uint32(vertex), _FREE]
    masses[np.uint32(vertex), _FREE] += mass


@inlined
def _balanced(both: tuple[float, float, float, float], whole: float) -> tuple[float, float]:
    """From both weights and both odds: weights with the product `whole` and equal odds."""
    weight = min(
        max(both[0] * np.sqrt(both[3] / both[2]), _LEAST_BALANCED), whole / _LEAST_BALANCED
    )
    return weight, whole / weight


@inlined
def _believed(both: tuple[float, float, float, float], boost: float) -> tuple[float, float]:
    first, second = boost * both[3] / both[1], boost * both[2] / both[0]
    least, most = _LEAST_BELIEVED, 1 / _LEAST_BELIEVED
    return min(max(first, least), most), min(max(second, least), most)


@inlined
def _normalise(ends: _Ends, masses: Float64, begin: int, end: int) -> None:
    """Scale to 1 the masses of the vertices that the candidates from `begin` to `end` hold."""
    for phase in range(4):
        for candidate in range(np.uint32(begin), np.uint32(end)):
            for side in (0, 1):
                vertex = np.uint32(ends.target[candidate] if side else ends.source[candidate])
                if phase == 0:
                    masses[vertex, _ALL] = masses[vertex, _FREE]
                elif phase == 1:
                    masses[vertex, _ALL] += ends.odds[candidate, side]
                elif phase == 2:
                    ends.odds[candidate, side] /= masses[vertex, _ALL]
                else:
                    masses[vertex, _FREE] /= masses[vertex, _ALL]
                    masses[vertex, _ALL] = 1


@compiled
def _pay(
    source: Int32, target: Int32, start: Int64, delta: int, parts: Int32, totals: Int64, paid: Int32
) -> None:
    """Weighted interval scheduling at every vertex, whose best so far is in `totals`.

    Until a candidate ends, `paid` has the total that it would bring its vertex to. That may wrap
    around, but it stays within ONE of the vertex's total, so their difference is right.
    """
    head = tail = 0
    while tail < len(start):
        if head < len(start) and start[head] - start[tail] < delta:
            paid[head, 0] = totals[source[head]] + parts[head]
            paid[head, 1] = totals[target[head]] + ONE - parts[head]
            head += 1
        else:
            for side, vertex in ((0, source[tail]), (1, target[tail])):
                paid[tail, side] -= totals[vertex]
                paid[tail, side] = max(paid[tail, side], 0)
                totals[vertex] += paid[tail, side]
            tail += 1
