"""A solver's contact with the outside: its limits, and whoever is watching."""

import os
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from math import inf

from tempomatch_core.jit import clock
from tempomatch_core.options import SolverOptions

DEFAULT_TIME_LIMIT = 10.0
MOST_DEFAULT_THREADS = 4


@dataclass(frozen=True)
class Progress:
    """The best size and bound after so many seconds of search."""

    seconds: float
    size: int
    upper_bound: int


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
        self._began = clock()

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

    def report(self, size: int, upper_bound: int) -> None:
        """Record the best size and bound so far, if they have changed, and tell the monitor."""
        last = self.history[-1] if self.history else None
        if last is None or (last.size, last.upper_bound) != (size, upper_bound):
            self.history.append(Progress(self.elapsed, size, upper_bound))
            self.monitor.on_progress(self.history[-1])
