"""The activities that enlarge the matching of a plain problem."""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tempomatch.solvers.auto.activity import Job
from tempomatch.solvers.auto.anneal import anneal
from tempomatch.solvers.auto.beam import beam
from tempomatch.solvers.auto.effort import Effort
from tempomatch.solvers.auto.in_step import rounds_to_rival
from tempomatch.solvers.auto.matching import Matching, fill, unblocked
from tempomatch.solvers.auto.odd_sets import Shares
from tempomatch.solvers.auto.opening import LARGE
from tempomatch.solvers.auto.passes import Passes
from tempomatch.solvers.auto.standing import PlainStanding
from tempomatch.solvers.auto.walk import walk
from tempomatch_core.arrays import Int64, Mask
from tempomatch_core.model.components import renumbered
from tempomatch_core.model.problem import Problem
from tempomatch_core.model.rows import Rows

_NEGLIGIBLE_SHARE, _LARGEST_CORE = 0.004, 0.6
_ANNEALING_BEFORE_WALKS = 0.6  # The share of a challenger's work.
# A beam beats annealing with at most so many vertices, and so many rows to a candidate or more.
_FEW_VERTICES, _MANY_ROWS = 100, 40


@dataclass(frozen=True, eq=False)
class _Region:
    """A stretch of time as a problem of its own, with its part of the matching and the shares."""

    problem: Problem
    taken: Mask
    shares: Shares | None
    rng: np.random.Generator


class _Searching(Passes):
    """Searches each region as a plain problem, without the candidates that others block."""

    standing: PlainStanding

    def movable(self, members: Int64) -> Int64:
        return unblocked(self.standing.matching, members)

    def improver(self, members: Int64, rng: np.random.Generator) -> Callable[[Effort], Int64]:
        standing = self.standing
        taken = standing.taken[members]
        shares = None if standing.shares is None else standing.shares[members]

        def improve(effort: Effort) -> Int64:
            problem = standing.problem.subset(members)
            if problem.vertex_count > 8 * len(problem):
                problem = renumbered(problem)
            effort.spend(30_000 + 30 * len(problem))
            return self._improve(_Region(problem, taken, shares, rng), effort)

        return improve

    @abstractmethod
    def _improve(self, region: _Region, effort: Effort) -> Int64:
        """A matching of the region."""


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
    with each other. So most challengers begin afresh.
    """

    first_steps, growth, longest_job = 300, 1.7, 1.2

    def _improve(self, region: _Region, effort: Effort) -> Int64:
        problem, rng, rows = region.problem, region.rng, Rows.of(region.problem)
        shares = np.ones(len(problem), np.float32) if region.shares is None else region.shares
        # Where the relaxation has no use for many candidates, annealing is quicker without them.
        is_core = (shares > _NEGLIGIBLE_SHARE) | region.taken
        if np.count_nonzero(is_core) > _LARGEST_CORE * len(problem):
            is_core[:] = True
        order = _beginning(region, is_core)
        is_core[order] = True
        core = np.flatnonzero(is_core)
        warm = _matching(Rows.of(problem.subset(core)), np.searchsorted(core, order))
        # A gentle pull: the relaxation is often wrong about a single candidate.
        weights = (shares[core] + np.float32(0.02)) ** np.float32(0.4)
        annealed = anneal(warm, weights, effort, _ANNEALING_BEFORE_WALKS, rng)
        matching = _matching(rows, core[annealed])
        walk(problem, matching, effort, rng)
        return matching.chosen()


class Beaming(_Searching):
    """Makes a challenger by beam search, one at a time, for as long as each of them gains.

    A beam gains slowly with its width, and fixed edges hinder it, so jobs are few and large.
    """

    first_steps, growth, longest_job, region_scale = 600, 15, 6.0, 16

    def __init__(self, standing: PlainStanding, rng: np.random.Generator) -> None:
        super().__init__(standing, rng)
        count, vertices = len(standing.open), standing.problem.vertex_count
        self._is_suited = (
            count >= LARGE
            and vertices <= _FEW_VERTICES
            and standing.rows.entries() >= _MANY_ROWS * len(standing.problem)
        )

    def next_job(self, total_spent: float) -> Job | None:
        is_gaining = not self.running and self.spent == self.spent_at_last_gain
        return super().next_job(total_spent) if self._is_suited and is_gaining else None

    def _improve(self, region: _Region, effort: Effort) -> Int64:
        return beam(region.problem, effort, region.rng)


def _beginning(region: _Region, is_core: Mask) -> Int64:
    """The matching as it is, or rounds, or the core in an order both ways from a random time."""
    problem, rng, taken = region.problem, region.rng, np.flatnonzero(region.taken)
    draw = rng.random()
    if draw < 0.4:
        return taken
    if draw < 0.8 and (rounds := rounds_to_rival(len(taken), problem, rng)) is not None:
        return rounds
    core = np.flatnonzero(is_core)
    pivot = np.searchsorted(problem.start[core], rng.choice(problem.start))
    return np.concatenate([core[pivot:], core[:pivot][::-1]])


def _matching(rows: Rows, order: Int64) -> Matching:
    """Take what fits of `order`, and then whatever else fits."""
    matching = Matching.of(rows, order)
    fill(matching, np.arange(len(rows.spans)))
    return matching
