"""A kind of work that competes for the threads."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from tempomatch.solvers.auto.effort import Effort
from tempomatch.solvers.auto.odd_sets import Shares
from tempomatch_core.arrays import Float64, Int64

if TYPE_CHECKING:
    from tempomatch.solvers.auto.guide import Guide

# An activity that has not narrowed the gap in the last half of its work gets less of the time.
_SHARE_WHEN_STALE = 0.3


def _nothing() -> Int64:
    return np.empty(0, dtype=np.int64)


@dataclass(frozen=True, eq=False)
class Finding:
    """`chosen` is offered in place of the pairings among `region`. `bounds` are of `components`.

    With weights or rules, `chosen` may be any order: each candidate is taken if it still fits.
    """

    region: Int64 = field(default_factory=_nothing)
    chosen: Int64 = field(default_factory=_nothing)
    components: Int64 = field(default_factory=_nothing)
    bounds: Float64 = field(default_factory=lambda: np.empty(0))
    shares: Shares | None = None
    guide: "Guide | None" = None


@dataclass(frozen=True)
class Job:
    """So much work for one thread. It may read the problem, but nothing that changes."""

    work: float
    run: Callable[[Effort], Finding]


class Activity(ABC):
    """A source of jobs, with its account of the work it has been given."""

    def __init__(self, rng: np.random.Generator) -> None:
        self.rng = rng
        self.spent = 0.0
        self.running = 0
        self.spent_at_last_gain = 0.0

    @property
    def share(self) -> float:
        """Its claim on the threads, beside the other activities."""
        return 1.0 if self.spent <= 2 * self.spent_at_last_gain else _SHARE_WHEN_STALE

    @property
    def is_urgent(self) -> bool:
        """Whether the activities that are not have to wait, whatever their shares."""
        return False

    @abstractmethod
    def next_job(self, total_spent: float) -> Job | None:
        """Its next job, or None if it has none now. All activities have had `total_spent` work."""
