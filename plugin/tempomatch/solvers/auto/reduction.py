"""Shrink a problem to the part that needs a search."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from tempomatch.solvers.auto.domination import undominated
from tempomatch.solvers.packing import Packing
from tempomatch_core.arrays import Int32, Int64, Mask
from tempomatch_core.jit import compiled
from tempomatch_core.model.components import component_labels
from tempomatch_core.model.problem import Problem, Solution

# Sweeping ends when one in each direction has removed less than this share of the candidates,
# or when the sweeps have together seen this many times the candidates that there were at first.
_LEAST_YIELD = 0.002
_MOST_WORK = 8
# On a large problem sweeps take seconds, so each must remove this share for every million left.
_YIELD_FOR_A_MILLION = 0.03
# If this many are left and this share, it is quicker to go on with the whole than to start again.
_HUGE, _HARDLY_REDUCED = 2_000_000, 0.9

# Says whether a reduction is out of time, given the share of it that is done.
Lateness = Callable[[float], bool]
_Part = TypeVar("_Part", Problem, Packing)


@dataclass(frozen=True, eq=False)
class Reduction:
    """The candidates `certain`, and any largest matching of `rest`, make a largest matching.

    `kept` gives the original index of each candidate of `rest`.
    """

    certain: Int64
    kept: Int32
    rest: Problem

    def lift(self, solution: Solution) -> Solution:
        """A solution of the original problem, from one of the rest."""
        chosen = np.sort(np.concatenate([self.certain, self.kept[solution.chosen]]), kind="stable")
        return Solution(chosen, len(self.certain) + solution.upper_bound)


def reduced(problem: Problem, is_late: Lateness = lambda _: False) -> Reduction:
    """Remove dominated candidates, and take those that are left without a conflict. O(m)."""

    def survivors(part: Problem, backwards: bool) -> Mask:
        """A first sweep that cannot end in time is given up early, as it would split nothing."""
        return undominated(part, backwards, is_late if part is problem else lambda _: is_late(1))

    left, kept = swept(problem, survivors, is_late)
    if len(left) > max(_HUGE, _HARDLY_REDUCED * len(problem)):
        return Reduction(np.arange(0), np.arange(len(problem), dtype=np.int32), problem)
    labels = component_labels(left)
    alone = (np.bincount(labels) == 1)[labels]
    return Reduction(kept[alone].astype(np.int64), kept[~alone], left.subset(~alone))


def swept(
    part: _Part, survivors: Callable[[_Part, bool], Mask], is_late: Lateness
) -> tuple[_Part, Int32]:
    """What is left after sweeps, every other one backwards, and the indices of its candidates."""
    kept = np.arange(len(part), dtype=np.int32)
    work_left, sizes = _MOST_WORK * len(part), [len(part)]
    while work_left > 0 and len(part) and not is_late(1):
        alive = survivors(part, len(sizes) % 2 == 0)
        work_left -= len(part)
        part, kept = part.subset(alive), kept[alive]
        sizes.append(len(part))
        if len(sizes) > 2 and sizes[-3] - sizes[-1] <= _LEAST_YIELD * sizes[-1]:
            break
        if 1 - sizes[-1] / sizes[-2] < _YIELD_FOR_A_MILLION * (sizes[-1] // 500_000) / 2:
            break
    return part, kept


def capacity_bounds(problem: Problem, labels: Int32, count: int) -> Int64:
    """A bound for each component: half of what its vertices could start, each on its own."""
    ends = (problem.source, problem.target)
    return _capacities(ends, problem.start, problem.vertex_count, problem.delta, labels, count) // 2


@compiled
def _capacities(
    ends: tuple[Int32, Int32],
    start: Int64,
    vertex_count: int,
    delta: int,
    labels: Int32,
    count: int,
) -> Int64:
    """For one vertex, earliest first is optimal. Slots are counted as in `greedy`."""
    capacities = np.zeros(count, dtype=np.int64)
    booked = np.full(vertex_count, -delta, dtype=np.int64)
    for candidate, label in enumerate(labels):
        slot = start[candidate] - start[0]
        for vertex in (ends[0][candidate], ends[1][candidate]):
            if booked[vertex] <= slot - delta:
                booked[vertex] = slot
                capacities[label] += 1
    return capacities
