"""Hold a solver to its time limit, whatever it is doing when the time is up."""

import threading
from collections.abc import Callable, Generator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import closing
from contextvars import copy_context
from dataclasses import replace

from tempomatch.solvers.search import Search
from tempomatch_core.model.problem import Problem, Solution

# Takes a test for "the answer is no longer wanted", and yields matchings with valid bounds.
Improver = Callable[[Callable[[], bool]], Generator[Solution, None, None]]

STOPPED = "Stopped early, with the best matching so far."
_SECONDS_BETWEEN_LOOKS = 0.02
# After the time is up, the solver has this long to hand in what it was working on.
_GRACE_SECONDS = 0.2


def anytime(problem: Problem, search: Search, first: Solution, improver: Improver) -> Solution:
    """The best matching and the smallest bounds among `first` and what `improver` yields.

    The improver runs in a thread of its own and this one only waits, so the time limit and
    Ctrl-C take effect even in the middle of a long step. Such a step is left to end by itself.
    """
    best = first

    def is_enough() -> bool:
        return problem.gap(best) <= search.options.gap_limit

    def take(solution: Solution) -> bool:
        nonlocal best
        best = better(problem, best, solution)
        search.report_solution(problem, best)
        return is_enough()

    search.report_solution(problem, best)
    if not is_enough():
        follow(search, improver, take)
    return replace(best, notes=(STOPPED,)) if search.monitor.stop.is_set() else best


def better(problem: Problem, one: Solution, other: Solution) -> Solution:
    """The better matching of the two, the first if they are equal, with the better bounds."""
    ours, theirs = problem.value(one.chosen), problem.value(other.chosen)
    chosen, count = (
        (other if theirs > ours else one).chosen,
        min(one.upper_bound, other.upper_bound),
    )
    if problem.weight is None:
        return Solution(chosen, count)
    return Solution(chosen, count, weight_bound=max(min(one.bound, other.bound), ours, theirs))


def follow(search: Search, improver: Improver, take: Callable[[Solution], bool]) -> None:
    """Hand what `improver` yields to `take`, until that has enough or the search is over."""
    halt = threading.Event()

    def improve() -> None:
        with closing(improver(halt.is_set)) as solutions:
            for solution in solutions:
                if halt.is_set() or take(solution):
                    return

    if not search.is_over:
        thread = ThreadPoolExecutor(1, "tempomatch-search")
        try:
            _await(thread.submit(copy_context().run, improve), search)
        finally:
            halt.set()
            thread.shutdown(wait=False)


def _await(running: Future[None], search: Search) -> None:
    try:
        while not running.done() and not search.is_over:
            wait([running], _SECONDS_BETWEEN_LOOKS)
    except KeyboardInterrupt:
        search.monitor.stop.set()
    if wait([running], _GRACE_SECONDS).done:
        running.result()
