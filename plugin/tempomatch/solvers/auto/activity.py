"""A kind of work that competes for the threads."""

from abc import ABC, abstractmethod

import numpy as np

from tempomatch.solvers.auto.standing import Job, Standing

# An activity that has not narrowed the gap in the last half of its work gets less of the time.
_SHARE_WHEN_STALE = 0.3


class Activity(ABC):
    """A source of jobs, with its account of the work it has been given."""

    def __init__(self, standing: Standing, rng: np.random.Generator) -> None:
        self.standing = standing
        self.rng = rng
        self.spent = 0.0
        self.running = 0
        self.spent_at_last_gain = 0.0

    @property
    def share(self) -> float:
        """Its claim on the threads, beside the other activities."""
        return 1.0 if self.spent <= 2 * self.spent_at_last_gain else _SHARE_WHEN_STALE

    @abstractmethod
    def next_job(self, total_spent: float) -> Job | None:
        """Its next job, or None if it has none now. All activities have had `total_spent` work."""
