"""Passes over a problem, a region of time at once."""

from abc import abstractmethod
from collections.abc import Callable, Iterator

import numpy as np

from tempomatch.solvers.auto.activity import Activity, Finding, Job
from tempomatch.solvers.auto.effort import STEPS_PER_UNIT, Effort
from tempomatch.solvers.auto.standing import Standing
from tempomatch_core.arrays import Int64
from tempomatch_core.model.problem import Problem

# A region fits the processor's cache, but is long enough that its fixed edges matter little.
_REGION_CANDIDATES = 60_000
_REGION_DELTAS = 12
# Taking in a finding costs time for the whole matching, so a large problem has larger regions.
_MOST_REGIONS = 50
# To bound a job's memory, a crowded region is cut shorter and, if that is not enough, sampled.
_CROWDED, _LEAST_DELTAS = 1_000_000, 3
_MOST_RIVALS = 3_000_000


class Passes(Activity):
    """Passes over the open candidates, with more work for each candidate in every pass.

    A candidate gets `first_steps` in the first pass, and `growth` times as many in each next one,
    until a job on a region of the usual size takes `longest_job` units of work.
    """

    first_steps: int
    growth: float
    longest_job: float
    region_scale = 1  # How many times the usual size its regions have.
    standing: Standing

    def __init__(self, standing: Standing, rng: np.random.Generator) -> None:
        super().__init__(rng)
        self.standing = standing
        self._plan = self._passes()

    def next_job(self, total_spent: float) -> Job | None:
        members, steps = next(self._plan)
        if len(members) > _MOST_RIVALS:
            drawn = self.rng.random(len(members), np.float32) < _MOST_RIVALS / len(members)
            members = members[drawn | self.standing.taken[members]]
        improve = self.improver(members, self.rng.spawn(1)[0])
        longest = self.longest_job * max(1, len(members) / _REGION_CANDIDATES)
        work = min((100_000 + steps * len(members)) / STEPS_PER_UNIT, longest)
        return Job(work, lambda effort: Finding(members, members[improve(effort)]))

    def candidates(self) -> Int64:
        """Those that are worth searching."""
        return self.standing.open

    def movable(self, members: Int64) -> Int64:
        """Those of a region that a job on it should have."""
        return members

    @abstractmethod
    def improver(self, members: Int64, rng: np.random.Generator) -> Callable[[Effort], Int64]:
        """A search for a matching of `members`, with copies of all that it needs and may change."""

    def _passes(self) -> Iterator[tuple[Int64, float]]:
        steps = float(self.first_steps)
        while True:
            edges = _edges(
                self.standing.problem,
                self.candidates(),
                self.rng,
                self.region_scale * _REGION_CANDIDATES,
            )
            for index in self.rng.permutation(len(edges) - 1):
                among = self.candidates()
                region = among[slice(*np.searchsorted(among, edges[index : index + 2]))]
                if len(members := self.movable(region)):
                    yield members, steps
            steps = min(steps * self.growth, STEPS_PER_UNIT)


def _edges(problem: Problem, members: Int64, rng: np.random.Generator, least: int) -> list[int]:
    """Candidate indices that cut `members` into regions of `least` or more, anew each time."""

    def later(at: int, deltas: float) -> int:
        """The position in `members` that is so many deltas after position `at`."""
        slot = int(problem.start[members[at]]) + int(deltas * problem.delta)
        if slot > problem.start[-1]:
            return len(members)
        return int(np.searchsorted(members, np.searchsorted(problem.start, slot)))

    size = max(least, len(members) // _MOST_REGIONS)
    scale = rng.uniform(0.3, 1) if len(members) > size else 1
    edges, at = [0], 0
    while True:
        long_enough = min(later(at, scale * _REGION_DELTAS), at + _CROWDED)
        at = max(at + int(scale * size), long_enough, later(at, scale * _LEAST_DELTAS))
        if at >= len(members):
            return [*edges, len(problem)]
        edges.append(int(members[at]))
        scale = 1
