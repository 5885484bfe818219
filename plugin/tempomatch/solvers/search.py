"""A solver's contact with the outside: its limits, and whoever is watching."""

import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass, field, replace
from math import inf, isnan, nan

import numpy as np

from tempomatch_core.jit import clock
from tempomatch_core.model.problem import Problem, Solution
from tempomatch_core.options import SolverOptions

DEFAULT_TIME_LIMIT = 10.0
MOST_DEFAULT_THREADS = 4


@dataclass(frozen=True)
class Progress:
    """The best matching and bounds after so many seconds of search, kept pairings included.

    Without weights, `total_weight` and `weight_bound` equal `size` and `upper_bound`.
    """

    seconds: float
    size: int
    upper_bound: int
    total_weight: float = nan
    weight_bound: float = nan

    def __post_init__(self) -> None:
        if isnan(self.total_weight):
            object.__setattr__(self, "total_weight", self.size)
            object.__setattr__(self, "weight_bound", self.upper_bound)


@dataclass
class Monitor:
    """How a front end follows a job. Setting `stop`, from any thread, ends the search early."""

    on_progress: Callable[[Progress], None] = lambda progress: None
    on_note: Callable[[str], None] = lambda note: None
    stop: threading.Event = field(default_factory=threading.Event)


class Search:
    """One run of one solver. Its clock starts when it is made, and skips compilation."""

    def __init__(self, options: SolverOptions, monitor: Monitor | None = None) -> None:
        self.options = options
        self.monitor = monitor or Monitor()
        self.history: list[Progress] = []
        default = DEFAULT_TIME_LIMIT if options.work_limit is None else inf
        self.time_limit = default if options.time_limit is None else options.time_limit
        self.worked = 0.0  # In the units of `work_limit`.
        self._began = clock()

    @contextmanager
    def stage(self, share: float, at_most: float = 1) -> Iterator["Search"]:
        """A part of this search, with a share of what is left and `at_most` one of the whole."""
        stage, work = copy(self), self.options.work_limit
        seconds = min(share * self.remaining, at_most * self.time_limit)
        stage.time_limit, stage.worked = self.elapsed + seconds, 0.0
        if work is not None:
            work = min(share * max(work - self.worked, 0), at_most * work)
            stage.options = self.options.model_copy(update={"work_limit": work})
        yield stage
        self.worked += stage.worked

    @contextmanager
    def aside(self, share: float) -> Iterator["Search"]:
        """A stage for a problem other than the user's, so its progress and gap are not theirs."""
        with self.stage(share) as stage:
            stage.history, stage.monitor = [], Monitor(stop=self.monitor.stop)
            stage.options = stage.options.model_copy(update={"gap_limit": 0.0})
            yield stage

    @property
    def threads(self) -> int:
        at_hand = (
            len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        )
        return self.options.concurrency or min(at_hand or 1, MOST_DEFAULT_THREADS)

    @property
    def elapsed(self) -> float:
        return clock() - self._began

    @property
    def remaining(self) -> float:
        """Seconds left: none once the search has been stopped."""
        return 0.0 if self.monitor.stop.is_set() else max(self.time_limit - self.elapsed, 0.0)

    @property
    def is_over(self) -> bool:
        return self.remaining == 0

    def report(
        self, size: int, upper_bound: int, total_weight: float = nan, weight_bound: float = nan
    ) -> None:
        """Record the best figures so far, if they have changed, and tell the monitor."""
        now = Progress(self.elapsed, size, upper_bound, total_weight, weight_bound)
        if not self.history or replace(self.history[-1], seconds=now.seconds) != now:
            self.history.append(now)
            self.monitor.on_progress(now)

    def report_solution(self, problem: Problem, solution: Solution) -> None:
        """Report a solution together with the problem's kept pairings."""
        kept = problem.subset(slice(0)) if problem.kept is None else problem.kept
        sizes = (len(kept) + solution.size, len(kept) + solution.upper_bound)
        if solution.weight_bound is None:
            self.report(*sizes)
        else:
            ahead = kept.value(np.arange(len(kept)))
            weights = (problem.value(solution.chosen) + ahead, solution.weight_bound + ahead)
            self.report(*sizes, *weights)
