"""Exact solving, one component at a time, within a budget."""

from collections.abc import Callable, Iterator
from contextlib import suppress

import numpy as np

from tempomatch.solvers.greedy import greedy
from tempomatch.solvers.papers.budget import Budget, Stopped
from tempomatch.solvers.search import Search
from tempomatch_core.arrays import Int64
from tempomatch_core.model.components import component_labels, renumbered
from tempomatch_core.model.problem import Problem, Solution

STOPPED = "Stopped early. What was not yet solved exactly is matched greedily."
_SECONDS_BETWEEN_REPORTS = 0.1


def solve_piecewise(
    problem: Problem, search: Search, algorithm: str, solve: Callable[[Problem, Budget], Int64]
) -> Solution:
    """Join the largest matchings that `solve` finds in the components, as candidate indices.

    Past the budget this raises `LimitError`. Stopped, it returns the best matching so far.
    """
    budget = Budget(search, algorithm)
    pieces = Pieces(problem, budget)
    with suppress(Stopped):
        for label, component in pieces.unsolved():
            chosen = solve(component, budget)
            pieces.record(label, Solution(chosen, len(chosen)))
        return pieces.solution()
    return pieces.solution(STOPPED)


class Pieces:
    """The best matching and bound of each component, which at first are the greedy's."""

    def __init__(self, problem: Problem, budget: Budget) -> None:
        self._problem, self._budget = problem, budget
        labels = component_labels(problem)
        counts = np.bincount(labels)
        self._order = np.argsort(labels, kind="stable")
        self._offsets = np.concatenate([[0], np.cumsum(counts)])
        self._taken = np.zeros(len(problem), dtype=np.bool_)
        self._taken[greedy(problem).chosen] = True
        sizes = np.bincount(labels[self._taken], minlength=len(counts))
        # A component of two or more holds a conflict, so one of its candidates is left out.
        self._bounds = np.minimum(2 * sizes, np.maximum(counts - 1, 1))
        self._open = np.flatnonzero(sizes < self._bounds)
        self.size, self.upper_bound = int(sizes.sum()), int(self._bounds.sum())
        self._report()

    def unsolved(self) -> Iterator[tuple[int, Problem]]:
        """Label and problem of each component where the greedy falls short of its bound."""
        for label in self._open.tolist():
            self._budget.check()
            yield label, renumbered(self._problem.subset(self._members(label)))

    def best(self, label: int) -> Solution:
        """What is known of a component, in its own indices."""
        return Solution(np.flatnonzero(self._taken[self._members(label)]), int(self._bounds[label]))

    def record(self, label: int, solution: Solution) -> None:
        """Replace what is known of a component."""
        members, before = self._members(label), self.best(label)
        self.size += solution.size - before.size
        self.upper_bound += solution.upper_bound - before.upper_bound
        self._taken[members] = False
        self._taken[members[solution.chosen]] = True
        self._bounds[label] = solution.upper_bound
        if self._budget.search.elapsed >= self._next_report:
            self._report()

    def solution(self, *notes: str) -> Solution:
        return Solution(np.flatnonzero(self._taken), self.upper_bound, notes)

    def _members(self, label: int) -> Int64:
        return self._order[self._offsets[label] : self._offsets[label + 1]]

    def _report(self) -> None:
        search = self._budget.search
        search.report(self.size, self.upper_bound)
        self._next_report = search.elapsed + _SECONDS_BETWEEN_REPORTS
