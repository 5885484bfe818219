"""The activity that tightens the bound."""

from dataclasses import replace

import numpy as np

from tempomatch.solvers.auto.activity import Activity, Finding, Job
from tempomatch.solvers.auto.balancing import Balancing
from tempomatch.solvers.auto.effort import STEPS_PER_UNIT, Effort
from tempomatch.solvers.auto.guide import Guide
from tempomatch.solvers.auto.odd_sets import Shares, violated_cuts
from tempomatch.solvers.auto.relaxation import Relaxation
from tempomatch.solvers.auto.standing import Standing
from tempomatch_core.arrays import Float64, Int32
from tempomatch_core.memory import release_memory

_STEPS_BETWEEN_CUTS = 300
_STEPS_BEFORE_CUTS = 600
# Plain prices that still gain get three times as many, as they often close the gap by themselves.
_STEPS_TO_SETTLE = 2100
_STEPS_BETWEEN_BOUNDS = 30
_LONGEST_JOB = 0.25
# A step costs about this many of the steps of `Effort` for each side of each candidate.
_COST = 1.25


class Pricing(Activity):
    """Steps the relaxation of the open components, one job at a time, and adds cuts to it."""

    def __init__(self, standing: Standing, rng: np.random.Generator, balancing: Balancing) -> None:
        super().__init__(rng)
        self.standing, self._balancing = standing, balancing
        self._cost = _COST * sum(standing.rows.kinds)
        self._members = np.arange(len(standing.problem))
        self._relaxation: Relaxation | None = None
        self._steps = self._steps_at_last_cuts = self._steps_at_last_offer = 0
        self.is_settled = False

    @property
    def share(self) -> float:
        """Settled prices gain ever more slowly, so going stale costs them doubly.

        Before that they get their time whatever they gain, unless balancing has done the most.
        """
        if self.is_settled:
            return super().share ** 2
        return 1.0 if self._balancing.prices is None else super().share

    def next_job(self, total_spent: float) -> Job | None:
        if self.running or not self._balancing.is_done:
            return None
        is_gaining = self.standing.is_plain and super().share == 1
        self.is_settled |= self._steps >= _STEPS_TO_SETTLE * (3 if is_gaining else 1)
        if len(self.standing.open) < len(self._members) // 2:
            self._members, self._relaxation = self.standing.open, None
            self._steps = self._steps_at_last_cuts = 0
        step = self._cost * len(self._members) / STEPS_PER_UNIT
        return Job(min(_STEPS_BETWEEN_CUTS * step, max(_LONGEST_JOB, 8 * step)), self._run)

    def _run(self, effort: Effort) -> Finding:
        standing, members = self.standing, self._members
        is_whole = len(members) == len(standing.problem)
        part = slice(None) if is_whole else members  # A slice copies nothing.
        problem, labels = standing.problem.subset(part), standing.labels[part]
        if self._relaxation is None:
            rows = standing.rows if is_whole else standing.rows_of(members)
            gains = None if standing.is_plain else standing.gains.values[part]
            self._relaxation = Relaxation(rows, gains)
            if is_whole and self._balancing.prices is not None and standing.shares is not None:
                self._relaxation.start_from(standing.shares, self._balancing.prices)
        relaxation = self._relaxation
        bounds, shares = self._step(relaxation, labels, effort)
        guide = None
        if not standing.is_plain:
            release_memory(len(members))
            guide = Guide.of(relaxation, members, standing.labels, standing.gains.values)
            effort.spend(60 * len(members))
        since_cuts = self._steps - self._steps_at_last_cuts
        if self._steps >= _STEPS_BEFORE_CUTS and since_cuts >= _STEPS_BETWEEN_CUTS:
            seeds = self.rng.permutation(np.flatnonzero((shares > 0.05) & (shares < 0.95)))
            cuts, steps = violated_cuts(problem, shares, seeds, 200 * len(problem))
            relaxation.add(cuts)
            effort.spend(steps)
            self._steps_at_last_cuts = self._steps
        components = np.flatnonzero(np.bincount(labels))
        all_shares = np.zeros(len(standing.problem), dtype=np.float32)
        all_shares[part] = shares
        finding = Finding(
            components=components, bounds=bounds[components], shares=all_shares, guide=guide
        )
        # Until dives can begin, nothing else brings the prices to bear on the whole matching.
        if guide and not guide.relaxation and self._steps >= 3 * self._steps_at_last_offer:
            self._steps_at_last_offer = self._steps
            order = guide.order(all_shares, standing.gains.values)
            effort.spend(60 * len(order))
            return replace(finding, region=members, chosen=order)
        return finding

    def _step(
        self, relaxation: Relaxation, labels: Int32, effort: Effort
    ) -> tuple[Float64, Shares]:
        """The best bounds on the way, and the mean shares, which swing less than the last."""
        count = int(labels.max()) + 1
        steps = max(round(effort.allowed * STEPS_PER_UNIT / (self._cost * len(labels))), 1)
        bounds = np.full(count, np.inf)
        shares, samples = np.zeros(len(labels), dtype=np.float32), 0
        while steps > 0 and not (samples and effort.is_cut_short):
            stride = min(steps, _STEPS_BETWEEN_BOUNDS)
            relaxation.step(stride)
            relaxation.adapt()
            np.minimum(bounds, relaxation.bounds(labels, count), out=bounds)
            shares += relaxation.shares
            steps, samples, self._steps = steps - stride, samples + 1, self._steps + stride
            effort.spend(stride * relaxation.cost)
        shares /= samples
        return bounds, shares
