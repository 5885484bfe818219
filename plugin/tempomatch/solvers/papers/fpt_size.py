"""The search tree for the size k."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from tempomatch.solvers.papers.budget import Budget, Stopped, weight
from tempomatch.solvers.papers.first_window import window_kernel
from tempomatch.solvers.papers.piecewise import STOPPED, Pieces
from tempomatch.solvers.papers.windows import (
    conflict_masks,
    matchings,
    set_bits,
    window_end,
    window_numbers,
)
from tempomatch.solvers.search import Search
from tempomatch.solvers.static import per_period, underlying_matching
from tempomatch_core.arrays import Int64
from tempomatch_core.model.problem import Problem, Solution

# The first candidate after the removed windows, and the pairings taken from the last of them.
_Node = tuple[int, tuple[int, ...]]
_STEPS_PER_NODE = 300


def fpt_size(problem: Problem, search: Search) -> Solution:
    """Decide the option `k` or, without it, raise k from the greedy's size until the answer is no.

    The tree tries each matching of the first window's kernel, removes that window and what the
    matching blocks, and goes on with the rest. It is at most k deep and the kernels have O(k²)
    candidates, so for a fixed k the time is linear, whatever Δ is.

    References
    ----------
    Mertzios, Molter, Niedermeier, Zamaraev, Zschoche. Computing Maximum Matchings in Temporal
    Graphs. STACS 2020. Section 4.2.
    """
    k, budget = search.options.k, Budget(search, "fpt-size")
    pieces = Pieces(problem, budget)
    with suppress(Stopped):
        steps = _improvements(pieces, budget)
        while k is None or pieces.size < k <= pieces.upper_bound:
            if (step := next(steps, None)) is None:
                return pieces.solution()
            pieces.record(*step)
        verdict = "Yes: there is a" if pieces.size >= k else "No: there is no"
        return pieces.solution(f"{verdict} matching of size k = {k:,}.")
    return pieces.solution(STOPPED)


def _improvements(pieces: Pieces, budget: Budget) -> Iterator[tuple[int, Solution]]:
    """Each larger matching and each smaller bound of a component, until all are optimal."""
    for label, component in pieces.unsolved():
        tree, known = _Tree(component, budget), pieces.best(label)
        chosen, bound = known.chosen, min(known.upper_bound, tree.bound_from(0))
        yield label, Solution(chosen, bound)
        while len(chosen) < bound:
            if (larger := tree.find(len(chosen) + 1)) is None:
                bound = len(chosen)
            else:
                chosen = larger
            yield label, Solution(chosen, bound)


class _Tree:
    """The search tree of one component. It remembers where it has failed, from k to k."""

    def __init__(self, problem: Problem, budget: Budget) -> None:
        self._problem, self._budget = problem, budget
        self._nu = underlying_matching(problem, budget.search).size
        self._window = window_numbers(problem)
        self._window_optima = per_period(problem, self._window, budget.search).chosen
        # Both matchings are largest ones only if the search has not ended meanwhile.
        budget.check()
        self._failed_with: dict[_Node, int] = {}
        self._states_on_path = 0

    def bound_from(self, first: int) -> int:
        """No matching of the candidates from `first` on beats the optima of their windows."""
        if first == len(self._problem):
            return 0
        opening = self._window.searchsorted(self._window[first])
        return len(self._window_optima) - int(self._window_optima.searchsorted(opening))

    def find(self, k: int) -> Int64 | None:
        """A matching of at least k candidates, if there is one."""
        root: _Node = (0, ())
        self._states_on_path = 0
        path = [(root, k, self._children(root, k))]
        while path:
            node, wanted, children = path[-1]
            if (child := next(children, None)) is None:
                self._failed_with[node] = wanted
                path.pop()
            elif (left := wanted - len(child[1])) <= 0:
                taken = [candidate for (_, pairings), _, _ in path for candidate in pairings]
                return np.array([*taken, *child[1]], dtype=np.int64)
            elif left < self._failed_with.get(child, left + 1):
                path.append((child, left, self._children(child, left)))
        return None

    def _children(self, node: _Node, wanted: int) -> Iterator[_Node]:
        problem, budget = self._problem, self._budget
        window = self._first_window(*node)
        if not len(window):
            return
        kernel = window[window_kernel(problem.subset(window), min(self._nu, wanted), budget.search)]
        budget.spend(_STEPS_PER_NODE)
        states = weight(len(kernel), bits=len(kernel))
        self._states_on_path += states
        budget.hold(self._states_on_path + len(self._failed_with))
        budget.check()
        following = window_end(problem, window[0])
        # An empty choice is never needed: the window's first candidate would fit into it.
        least = max(wanted - self.bound_from(following), 1)
        conflicts = conflict_masks(problem.subset(kernel), budget)
        for members, _ in matchings(conflicts, (1 << len(kernel)) - 1):
            budget.spend()
            if members.bit_count() >= least:
                yield following, tuple(kernel[set_bits(members)].tolist())
        self._states_on_path -= states

    def _first_window(self, first: int, pairings: tuple[int, ...]) -> Int64:
        """The first window of the candidates from `first` on that `pairings` leave free."""
        problem = self._problem
        if first == len(problem):
            return np.empty(0, dtype=np.int64)
        # The pairings block nothing from `clear` on, so the window begins there at the latest.
        clear = min(window_end(problem, first), len(problem) - 1)
        nearby = problem.subset(slice(first, window_end(problem, clear)))
        booked = np.full(problem.vertex_count, -1)
        taken = np.array(pairings, dtype=np.int64)
        booked[problem.source[taken]] = booked[problem.target[taken]] = taken
        blocker = np.maximum(booked[nearby.source], booked[nearby.target])
        is_free = (blocker < 0) | (nearby.start - problem.start[blocker] >= problem.delta)
        free = first + np.flatnonzero(is_free)
        return free[free < window_end(problem, free[0])] if len(free) else free
