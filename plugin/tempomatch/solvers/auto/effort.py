"""How much a job may do. Work is counted, not timed, so that a run can be repeated exactly."""

from collections.abc import Callable
from math import inf, isfinite

from tempomatch.solvers.search import Search

# Kernels count steps of about the cost of one look at a candidate's conflicts.
STEPS_PER_UNIT = 300_000_000
# A hurried job leaves some time for its finding to be taken in.
_SHARE_OF_THE_TIME = 0.9


class Effort:
    """An allowance of work, in the units of `work_limit`, of which `most` is left in all.

    A job `is_hurried` if it is to pace itself by the clock as well.
    """

    def __init__(
        self,
        planned: float,
        search: Search,
        halted: Callable[[], bool],
        most: float = inf,
        is_hurried: bool = False,
    ) -> None:
        self.allowed = min(planned, most)
        self.most = most
        self.spent = 0.0
        self._search = search
        self._halted = halted
        self._seconds = search.remaining if is_hurried else inf

    def spend(self, steps: float) -> None:
        self.spent += steps / STEPS_PER_UNIT

    @property
    def steps_left(self) -> float:
        return max(self.allowed - self.spent, 0) * STEPS_PER_UNIT

    @property
    def is_cut_short(self) -> bool:
        return self._halted() or self._search.is_over

    @property
    def progress(self) -> float:
        """From 0 to 1 as the work is done or, if it is hurried, as the time runs out."""
        if self.is_cut_short:
            return 1.0
        done = self.spent / self.allowed
        if isfinite(self._seconds):
            return max(done, (1 - self._search.remaining / self._seconds) / _SHARE_OF_THE_TIME)
        return done
