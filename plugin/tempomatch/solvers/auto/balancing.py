"""The activity that finds the first prices of a large plain problem."""

import numpy as np

from tempomatch.solvers.auto.activity import Activity, Finding, Job
from tempomatch.solvers.auto.effort import STEPS_PER_UNIT, Effort
from tempomatch.solvers.auto.opening import LARGE
from tempomatch.solvers.auto.standing import Standing
from tempomatch.solvers.auto.timelines import ONE, STEPS_OF_A_PASS, Timelines
from tempomatch_core.arrays import Float64

_FIRST_SHARPNESS = 6.0
# The passes of each job. The sharpness doubles from one stage to the next.
_STAGES = ((2,), (2,), (2, 3), (4, 6), (8, 8, 8), (15, 15, 15))
_JOBS = tuple((passes, at == 0) for stage in _STAGES for at, passes in enumerate(stage))
# These first jobs bring the bound to within some 4 % of the relaxation's optimum.
_URGENT_JOBS = 4
_PASSES_FOR_A_BOUND = 2


class Balancing(Activity):
    """Balances ever sharper timelines, and then leaves its `prices` to the primal-dual steps."""

    def __init__(self, standing: Standing, rng: np.random.Generator) -> None:
        super().__init__(rng)
        self._standing = standing
        self._timelines: Timelines | None = None
        self._jobs = 0
        self.is_done = not standing.is_plain or len(standing.open) < LARGE
        self.prices: Float64 | None = None

    @property
    def is_urgent(self) -> bool:
        return not self.is_done and self._jobs < _URGENT_JOBS

    def next_job(self, total_spent: float) -> Job | None:
        if self.running or self.is_done:
            return None
        count = len(self._standing.problem)
        if self._jobs == len(_JOBS) or len(self._standing.open) < count // 2:
            self.is_done, self._timelines = True, None
            return None
        passes = _JOBS[self._jobs][0] + _PASSES_FOR_A_BOUND
        self._jobs += 1
        return Job(passes * STEPS_OF_A_PASS * count / STEPS_PER_UNIT, self._run)

    def _run(self, effort: Effort) -> Finding:
        standing, (passes, is_sharper) = self._standing, _JOBS[self._jobs - 1]
        if self._timelines is None:
            self._timelines = Timelines(standing.problem, _FIRST_SHARPNESS)
        elif is_sharper:
            self._timelines.sharpen()
        timelines, steps = self._timelines, STEPS_OF_A_PASS * len(standing.problem)
        for _ in range(passes):
            timelines.balance()
            effort.spend(steps)
            if effort.progress >= passes / (passes + _PASSES_FOR_A_BOUND):
                break
        effort.spend(_PASSES_FOR_A_BOUND * steps)
        if self._jobs == 1:  # The capacities give a better bound than these weights would.
            return Finding()
        paid, count = timelines.payments(), len(standing.bounds)
        if self._jobs == len(_JOBS):
            last_rows = standing.rows.spans[:, 1::2].ravel() - 1
            self.prices = np.bincount(last_rows, paid.ravel(), standing.rows.count) / ONE
        # Whole numbers of this size add up exactly in floating point.
        totals = np.bincount(standing.labels, paid[:, 0] + paid[:, 1], count)
        return Finding(components=np.arange(count), bounds=totals / ONE, shares=timelines.shares)
