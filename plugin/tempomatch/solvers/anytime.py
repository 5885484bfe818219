"""Hold a solver to its time limit, whatever it is doing when the time is up."""

import threading
from collections.abc import Callable, Generator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import closing
from contextvars import copy_context
from dataclasses import replace

from tempomatch.solvers.search import Search
from tempomatch_core.model.problem import Solution, relative_gap

# Takes a test for "the answer is no longer wanted", and yields matchings with valid bounds.
Improver = Callable[[Callable[[], bool]], Generator[Solution, None, None]]

STOPPED = "Stopped early, with the best matching so far."
_SECONDS_BETWEEN_LOOKS = 0.02
# After the time is up, the solver has this long to hand in what it was working on.
_GRACE_SECONDS = 0.2


def anytime(search: Search, first: Solution, improver: Improver) -> Solution:
    """The largest matching and the smallest bound among `first` and what `improver` yields.

    The improver runs in a thread of its own and this one only waits, so the time limit and
    Ctrl-C take effect even in the middle of a long step. Such a step is left to end by itself.
    """
    best = first
    halt = threading.Event()

    def is_enough() -> bool:
        return relative_gap(best.size, best.upper_bound) <= search.options.gap_limit

    def improve() -> None:
        nonlocal best
        with closing(improver(halt.is_set)) as solutions:
            for solution in solutions:
                if halt.is_set():
                    return
                larger = solution if solution.size > best.size else best
                best = Solution(larger.chosen, min(best.upper_bound, solution.upper_bound))
                search.report(best.size, best.upper_bound)
                if is_enough():
                    return

    search.report(best.size, best.upper_bound)
    if not is_enough() and not search.is_over:
        thread = ThreadPoolExecutor(1, "tempomatch-search")
        try:
            _await(thread.submit(copy_context().run, improve), search)
        finally:
            halt.set()
            thread.shutdown(wait=False)
    return replace(best, notes=(STOPPED,)) if search.monitor.stop.is_set() else best


def _await(running: Future[None], search: Search) -> None:
    try:
        while not running.done() and not search.is_over:
            wait([running], _SECONDS_BETWEEN_LOOKS)
    except KeyboardInterrupt:
        search.monitor.stop.set()
    if wait([running], _GRACE_SECONDS).done:
        running.result()
