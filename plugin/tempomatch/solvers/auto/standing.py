"""What the search knows, and the jobs that add to it."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from tempomatch.solvers.auto.effort import Effort
from tempomatch.solvers.auto.matching import Matching, overwrite
from tempomatch.solvers.auto.odd_sets import Shares
from tempomatch.solvers.auto.recombine import recombine
from tempomatch.solvers.auto.reduction import capacity_bounds
from tempomatch_core.arrays import Int64
from tempomatch_core.model.components import component_labels
from tempomatch_core.model.problem import Problem, Solution
from tempomatch_core.model.rows import Rows


def _nothing() -> Int64:
    return np.empty(0, dtype=np.int64)


@dataclass(frozen=True, eq=False)
class Finding:
    """`chosen` is offered in place of the pairings among `region`. `bounds` are of `components`."""

    region: Int64 = field(default_factory=_nothing)
    chosen: Int64 = field(default_factory=_nothing)
    components: Int64 = field(default_factory=_nothing)
    bounds: Int64 = field(default_factory=_nothing)
    shares: Shares | None = None


@dataclass(frozen=True)
class Job:
    """So much work for one thread. It may read the problem, but nothing that changes."""

    work: float
    run: Callable[[Effort], Finding]


class Standing:
    """The best matching, and each component's best bound. Only the scheduler's thread uses it.

    A component is *open* while its size is below its bound. `open` lists their candidates.
    `shares` is the latest fractional matching.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.labels = component_labels(problem)
        self.rows = Rows.of(problem)
        self.matching = Matching.of(self.rows, np.arange(len(problem)))
        self.shares: Shares | None = None
        self._chosen = self.matching.chosen()
        self.sizes = np.bincount(self.labels[self._chosen])
        capacities = capacity_bounds(problem, self.labels, len(self.sizes))
        self.bounds = np.minimum(2 * self.sizes, capacities)
        self._is_open = self.sizes < self.bounds
        self.open = np.flatnonzero(self._is_open[self.labels])

    def solution(self) -> Solution:
        return Solution(self._chosen, int(self.bounds.sum()))

    def accept(self, finding: Finding) -> int:
        """Take in a finding, which can make no component worse. Returns by how much the gap fell.

        The matching may have changed since the job began, so the offer is recombined with it.
        """
        gap = self.bounds.sum() - self.sizes.sum()
        if len(finding.chosen):
            leaving = finding.region[self.matching.taken[finding.region]]
            overwrite(self.matching, leaving, finding.chosen)
            recombine(self.matching, self._chosen)
            self._chosen = self.matching.chosen()
            self.sizes = np.bincount(self.labels[self._chosen], minlength=len(self.sizes))
        np.minimum.at(self.bounds, finding.components, finding.bounds)
        if finding.shares is not None:
            self.shares = finding.shares
        if not np.array_equal(is_open := self.sizes < self.bounds, self._is_open):
            self._is_open, self.open = is_open, self.open[is_open[self.labels[self.open]]]
        return int(gap - (self.bounds.sum() - self.sizes.sum()))
