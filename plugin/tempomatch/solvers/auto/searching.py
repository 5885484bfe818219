"""The two activities that enlarge the matching, a region of time at once."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tempomatch.solvers.auto.activity import Activity
from tempomatch.solvers.auto.anneal import anneal
from tempomatch.solvers.auto.effort import STEPS_PER_UNIT, Effort
from tempomatch.solvers.auto.matching import Matching, fill, unblocked
from tempomatch.solvers.auto.odd_sets import Shares
from tempomatch.solvers.auto.standing import Finding, Job, Standing
from tempomatch.solvers.auto.walk import walk
from tempomatch_core.arrays import Int64, Mask
from tempomatch_core.model.components import renumbered
from tempomatch_core.model.problem import Problem
from tempomatch_core.model.rows import Rows

# A region fits the processor's cache, but is long enough that its fixed edges matter little.
_REGION_CANDIDATES = 60_000
_REGION_DELTAS = 12
# Taking in a finding costs time for the whole matching, so a large problem has larger regions.
_MOST_REGIONS = 50
# To bound a job's memory, a crowded region is cut shorter and, if that is not enough, sampled.
_CROWDED, _LEAST_DELTAS = 1_000_000, 3
_MOST_RIVALS = 3_000_000
_NEGLIGIBLE_SHARE = 0.001
_ANNEALING_BEFORE_WALKS = 0.6  # The share of a challenger's work.


@dataclass(frozen=True, eq=False)
class _Region:
    """A stretch of time as a problem of its own, with its part of the matching and the shares."""

    problem: Problem
    taken: Mask
    shares: Shares | None
    rng: np.random.Generator


class _Searching(Activity):
    """Passes over the open candidates, with more work for each candidate in every pass.

    A candidate gets `first_steps` in the first pass, and `growth` times as many in each next one,
    until a job on a region of the usual size takes `longest_job` units of work.
    """

    first_steps: int
    growth: float
    longest_job: float

    def __init__(self, standing: Standing, rng: np.random.Generator) -> None:
        super().__init__(standing, rng)
        self._plan = self._passes()

    def next_job(self, total_spent: float) -> Job:
        standing = self.standing
        stretch, steps = next(self._plan)
        while not len(members := unblocked(standing.matching, self._open_in(stretch))):
            stretch, steps = next(self._plan)
        if len(members) > _MOST_RIVALS:
            drawn = self.rng.random(len(members), np.float32) < _MOST_RIVALS / len(members)
            members = members[drawn | standing.matching.taken[members]]
        taken, rng = standing.matching.taken[members], self.rng.spawn(1)[0]
        shares = None if standing.shares is None else standing.shares[members]

        def run(effort: Effort) -> Finding:
            problem = standing.problem.subset(members)
            if problem.vertex_count > 8 * len(problem):
                problem = renumbered(problem)
            effort.spend(30_000 + 30 * len(problem))
            chosen = self._improve(_Region(problem, taken, shares, rng), effort)
            return Finding(region=members, chosen=members[chosen])

        longest = self.longest_job * max(1, len(members) / _REGION_CANDIDATES)
        return Job(min((100_000 + steps * len(members)) / STEPS_PER_UNIT, longest), run)

    @abstractmethod
    def _improve(self, region: _Region, effort: Effort) -> Int64:
        """A matching of the region."""

    def _open_in(self, stretch: tuple[int, int]) -> Int64:
        return self.standing.open[slice(*np.searchsorted(self.standing.open, stretch))]

    def _passes(self) -> Iterator[tuple[tuple[int, int], float]]:
        steps = float(self.first_steps)
        while True:
            edges = _edges(self.standing.problem, self.standing.open, self.rng)
            for index in self.rng.permutation(len(edges) - 1):
                yield (edges[index], edges[index + 1]), steps
            steps = min(steps * self.growth, STEPS_PER_UNIT)


class Walking(_Searching):
    """Polishes the matching as it stands."""

    first_steps, growth, longest_job = 100, 1.5, 0.12

    def _improve(self, region: _Region, effort: Effort) -> Int64:
        matching = _matching(Rows.of(region.problem), np.flatnonzero(region.taken))
        walk(region.problem, matching, effort, region.rng)
        return matching.chosen()


class Annealing(_Searching):
    """Makes a challenger to the matching: annealed, guided by the relaxation, and then polished.

    Polishing cannot change the large pattern of a matching, such as which pairings fall in step
    with each other. So every other challenger begins afresh, as a greedy matching that grows
    both ways from a random time.
    """

    first_steps, growth, longest_job = 300, 1.7, 1.2

    def _improve(self, region: _Region, effort: Effort) -> Int64:
        problem, rng = region.problem, region.rng
        shares = np.ones(len(problem), np.float32) if region.shares is None else region.shares
        # Where the relaxation has no use for most candidates, annealing is quicker without them.
        core = np.flatnonzero((shares > _NEGLIGIBLE_SHARE) | region.taken)
        if len(core) > len(problem) // 2:
            core = np.arange(len(problem))
        if rng.random() < 0.5:
            order = np.flatnonzero(region.taken[core])
        else:
            pivot = np.searchsorted(problem.start[core], rng.choice(problem.start))
            order = np.concatenate([np.arange(pivot, len(core)), np.arange(pivot)[::-1]])
        warm = _matching(Rows.of(problem.subset(core)), order)
        # A gentle pull: the relaxation is often wrong about a single candidate.
        weights = (shares[core] + np.float32(0.02)) ** np.float32(0.4)
        annealed = anneal(warm, weights, effort, _ANNEALING_BEFORE_WALKS, rng)
        matching = _matching(Rows.of(problem), core[annealed])
        walk(problem, matching, effort, rng)
        return matching.chosen()


def _matching(rows: Rows, order: Int64) -> Matching:
    """Take what fits of `order`, and then whatever else fits."""
    matching = Matching.of(rows, order)
    fill(matching, np.arange(len(rows.spans)))
    return matching


def _edges(problem: Problem, members: Int64, rng: np.random.Generator) -> list[int]:
    """Candidate indices that cut `members` into regions, at other places each time."""

    def later(at: int, deltas: float) -> int:
        """The position in `members` that is so many deltas after position `at`."""
        slot = int(problem.start[members[at]]) + int(deltas * problem.delta)
        if slot > problem.start[-1]:
            return len(members)
        return int(np.searchsorted(members, np.searchsorted(problem.start, slot)))

    size = max(_REGION_CANDIDATES, len(members) // _MOST_REGIONS)
    scale = rng.uniform(0.3, 1) if len(members) > size else 1
    edges, at = [0], 0
    while True:
        long_enough = min(later(at, scale * _REGION_DELTAS), at + _CROWDED)
        at = max(at + int(scale * size), long_enough, later(at, scale * _LEAST_DELTAS))
        if at >= len(members):
            return [*edges, len(problem)]
        edges.append(int(members[at]))
        scale = 1
