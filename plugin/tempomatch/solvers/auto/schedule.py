"""Share the threads among the activities, and take in what their jobs find."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from math import inf
from typing import Protocol

from tempomatch.solvers.auto.activity import Activity, Finding, Job
from tempomatch.solvers.auto.effort import Effort
from tempomatch.solvers.search import Search
from tempomatch_core.model.problem import Solution

# With a work limit so many jobs are under way at once, however many threads there are.
_REPEATABLE_LANES = 4
# Without one, a search begins with so many, until it has had both this work and this time.
_FIRST_LANES, _FIRST_WORK, _FIRST_SECONDS = 2, 3.0, 1.0
# A job of more work than this is no part of a quick proof, and has to mind the clock.
_LONG_JOB = 1.0
# What it costs to hand out a job and take it in, even if it does nothing.
_WORK_OF_A_JOB = 0.0003


class Knowledge(Protocol):
    """What a search knows. Only the scheduler's thread uses it."""

    @property
    def is_closed(self) -> bool:
        """Whether there is nothing more to find."""

    def is_proved_by(self, finding: Finding) -> bool:
        """Whether a finding's bounds alone would leave nothing more to find."""

    def accept(self, finding: Finding) -> bool:
        """Take in a finding, and say whether it narrowed the gap."""

    def solution(self) -> Solution:
        """The best so far."""


@dataclass(frozen=True, eq=False)
class _Started:
    """A job under way. It would end at `due` if all work took exactly as long as planned."""

    activity: Activity
    effort: Effort
    due: float
    future: Future[Finding]


class Schedule:
    """Gives each free thread to the activity that is furthest behind its share.

    With a work limit, findings are taken in the order in which they are due, not the order in
    which they come. Nothing then depends on a clock or on the number of threads. Any other search
    begins in that way too, so that a quick proof always comes with the same pairings.
    """

    def __init__(
        self,
        standing: Knowledge,
        activities: Sequence[Activity],
        search: Search,
        halted: Callable[[], bool],
    ) -> None:
        self._standing, self._activities = standing, activities
        self._search, self._halted = search, halted
        self._started: list[_Started] = []
        self._now = self._worked = 0.0
        self._had_long_job = False

    @property
    def _is_repeatable(self) -> bool:
        search = self._search
        is_early = self._worked < _FIRST_WORK or search.elapsed < _FIRST_SECONDS
        return (is_early and not self._had_long_job) or search.options.work_limit is not None

    def solutions(self) -> Iterator[Solution]:
        """Yield each improvement, until all is proved or the time or the work is used up."""
        yield self._standing.solution()
        pool = ThreadPoolExecutor(self._search.threads, "tempomatch-job")
        try:
            while not self._standing.is_closed:
                self._start_jobs(pool)
                if not self._started:
                    return
                if self._finish(self._next_to_finish()):
                    yield self._standing.solution()
        finally:
            pool.shutdown(wait=False, cancel_futures=True)

    def _start_jobs(self, pool: ThreadPoolExecutor) -> None:
        search, limit = self._search, self._search.options.work_limit
        lanes = _FIRST_LANES if self._is_repeatable else search.threads
        lanes = lanes if limit is None else _REPEATABLE_LANES
        while len(self._started) < lanes and not self._halted() and not search.is_over:
            spent = sum(activity.spent for activity in self._activities)
            left = inf if limit is None else limit - spent
            if left <= 0:
                return
            if (offer := self._next_job(spent)) is None:
                return
            activity, job = offer
            is_hurried = limit is None and (job.work > _LONG_JOB or not self._is_repeatable)
            effort = Effort(job.work, search, self._halted, left, is_hurried)
            activity.spent += effort.allowed
            activity.running += 1
            future = pool.submit(job.run, effort)
            self._started.append(_Started(activity, effort, self._now + effort.allowed, future))

    def _next_job(self, spent: float) -> tuple[Activity, Job] | None:
        for activity in sorted(self._activities, key=_turn):
            if not activity.is_urgent and any(one.is_urgent for one in self._activities):
                return None
            if job := activity.next_job(spent):
                return activity, job
        return None

    def _next_to_finish(self) -> _Started:
        """A proof of the best matching need not wait its turn, as that matching is the answer."""
        due = min(self._started, key=lambda started: started.due)
        if self._search.options.work_limit is not None:
            return due
        while True:
            done = [started for started in self._started if started.future.done()]
            for started in done:
                if not self._is_repeatable or self._standing.is_proved_by(started.future.result()):
                    return started
            if due in done:
                return due
            running = [started.future for started in self._started if started not in done]
            wait(running, return_when=FIRST_COMPLETED)

    def _finish(self, started: _Started) -> bool:
        """Take in a job's finding, and say whether it narrowed the gap."""
        gained = self._standing.accept(started.future.result())
        self._started.remove(started)
        self._now = started.due
        activity = started.activity
        activity.running -= 1
        activity.spent += _WORK_OF_A_JOB + started.effort.spent - started.effort.allowed
        self._search.worked += _WORK_OF_A_JOB + started.effort.spent
        self._worked += _WORK_OF_A_JOB + started.effort.spent
        self._had_long_job |= started.effort.spent > _LONG_JOB
        if gained:
            activity.spent_at_last_gain = activity.spent
        return gained


def _turn(activity: Activity) -> tuple[bool, float]:
    return not activity.is_urgent, activity.spent / activity.share
