"""What the search knows: the best matching, and each component's best bound."""

from abc import ABC, abstractmethod

import numpy as np

from tempomatch.solvers.auto.activity import Finding
from tempomatch.solvers.auto.guide import Guide
from tempomatch.solvers.auto.matching import Matching, fill, overwrite
from tempomatch.solvers.auto.odd_sets import Shares
from tempomatch.solvers.auto.recombine import recombine
from tempomatch.solvers.auto.reduction import capacity_bounds
from tempomatch.solvers.gains import Gains
from tempomatch.solvers.greedy import greedy
from tempomatch_core.arrays import Float64, Int32, Int64, Mask
from tempomatch_core.model.components import component_labels, renumbered
from tempomatch_core.model.problem import Problem, Solution
from tempomatch_core.model.rows import Rows


class Standing(ABC):
    """A component is *open* while its value is below its bound. `open` lists their candidates.

    `taken` marks the pairings, and `shares` is the latest fractional matching.
    """

    is_plain: bool
    problem: Problem
    rows: Rows
    gains: Gains
    labels: Int32
    taken: Mask
    shares: Shares | None = None
    guide: Guide | None = None

    def __init__(self, bounds: Float64) -> None:
        self.bounds = bounds
        self._count()
        self.bounds = self.gains.tightened(bounds, self.values)
        self._is_open = self.values < self.bounds
        self.open = np.flatnonzero(self._is_open[self.labels])

    @property
    def is_closed(self) -> bool:
        return not len(self.open)

    def is_proved_by(self, finding: Finding) -> bool:
        values = self.values[finding.components]
        closing = finding.components[self.gains.tightened(finding.bounds, values) <= values]
        return bool(self._is_open[closing].sum() == self._is_open.sum())

    def accept(self, finding: Finding) -> bool:
        """Take in a finding, which can make no component worse. Says whether the gap fell."""
        gaps = self.bounds - self.values
        if len(finding.chosen):
            self._merge(finding)
            self._count()
        np.minimum.at(self.bounds, finding.components, finding.bounds)
        self.bounds = self.gains.tightened(self.bounds, self.values)
        if finding.shares is not None:
            self.shares, self.guide = finding.shares, finding.guide
        if not np.array_equal(is_open := self.values < self.bounds, self._is_open):
            self._is_open, self.open = is_open, self.open[is_open[self.labels[self.open]]]
        return bool((self.bounds - self.values < gaps).any())

    @abstractmethod
    def solution(self) -> Solution:
        """The best matching, with the bound."""

    @abstractmethod
    def rows_of(self, members: Int64) -> Rows:
        """The rows of some candidates alone."""

    @abstractmethod
    def _merge(self, finding: Finding) -> None:
        """The matching may have changed since the job began, so the offer is recombined with it."""

    def _count(self) -> None:
        self.chosen = np.flatnonzero(self.taken)
        labels, count = self.labels[self.chosen], len(self.bounds)
        self.sizes = np.bincount(labels, minlength=count)
        self.values = np.bincount(labels, self.gains.values[self.chosen], count)


class PlainStanding(Standing):
    """The standing of a plain problem, in which every gain and every limit is 1."""

    is_plain = True

    def __init__(self, problem: Problem, first: Int64) -> None:
        """`first` is a maximal matching."""
        self.problem, self.labels, self.rows = problem, component_labels(problem), Rows.of(problem)
        self.gains = Gains(np.broadcast_to(1.0, len(problem)))
        self.matching = Matching.of(self.rows, first)
        self.taken = self.matching.taken
        sizes = np.bincount(self.labels[greedy(problem).chosen])
        super().__init__(np.minimum(2.0 * sizes, capacity_bounds(problem, self.labels, len(sizes))))

    def solution(self) -> Solution:
        return Solution(self.chosen, int(self.bounds.sum()))

    def rows_of(self, members: Int64) -> Rows:
        return Rows.of(renumbered(self.problem.subset(members)))

    def _merge(self, finding: Finding) -> None:
        overwrite(self.matching, finding.region[self.taken[finding.region]], finding.chosen)
        recombine(self.matching, self.chosen)
        # Pairings beside the region may have gone, which makes room as far again.
        start, reach = self.problem.start, 2 * self.problem.delta
        first = max(int(start[finding.region.min()]) - reach, int(start[0]))
        last = min(int(start[finding.region.max()]) + reach, int(start[-1]))
        fill(self.matching, np.arange(start.searchsorted(first), start.searchsorted(last, "right")))
