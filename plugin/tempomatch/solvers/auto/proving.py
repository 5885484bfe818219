"""The activity that closes the last gap of small components, with HiGHS."""

from functools import partial

import numpy as np

from tempomatch.solvers.auto.activity import Activity
from tempomatch.solvers.auto.effort import Effort
from tempomatch.solvers.auto.pricing import Pricing
from tempomatch.solvers.auto.standing import Finding, Job, Standing
from tempomatch.solvers.highs import Outcome, RowModel, solve_model
from tempomatch_core.arrays import Int64, Mask
from tempomatch_core.model.components import renumbered
from tempomatch_core.model.rows import Rows

# A component's difficulty is its matrix entries times the square of its gap. It is tried once
# the whole search has had a unit of work for so much difficulty, and again after four times that.
_DIFFICULTY_PER_UNIT = 20_000
_HEAD_START = 0.5
_MOST_ENTRIES = 300_000
_ENTRIES_IN_A_JOB = 1_500
_LEAST_WORK = 3.0
# The matching is as a rule optimal already, so HiGHS is wanted for the proof alone.
_OPTIONS = {
    "threads": 1,
    "mip_pool_soft_limit": 100,  # With a large pool, most of the time goes into weak cuts.
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


class Proving(Activity):
    """Gives HiGHS the components that prices have not closed, easiest first."""

    def __init__(self, standing: Standing, rng: np.random.Generator, pricing: Pricing) -> None:
        super().__init__(standing, rng)
        self._pricing = pricing
        spans = standing.rows.spans
        lengths = spans[:, 1] - spans[:, 0] + spans[:, 3] - spans[:, 2]
        self._entries = np.bincount(standing.labels, weights=lengths)
        self._not_before = np.where(self._entries <= _MOST_ENTRIES, 0, np.inf)

    def next_job(self, total_spent: float) -> Job | None:
        if not self._pricing.is_settled:
            return None
        standing = self.standing
        gaps = standing.bounds - standing.sizes
        difficulty = self._entries * gaps**2 / _DIFFICULTY_PER_UNIT
        ready = (difficulty <= total_spent + _HEAD_START) & (self._not_before <= total_spent)
        labels = np.flatnonzero(ready & (gaps > 0))
        if not len(labels):
            return None
        labels = labels[np.argsort(difficulty[labels], kind="stable")]
        labels = labels[
            : max(np.searchsorted(self._entries[labels].cumsum(), _ENTRIES_IN_A_JOB), 1)
        ]
        work = max(_LEAST_WORK, total_spent / 2)
        self._not_before[labels] = 4 * (total_spent + work)
        region = standing.open[np.isin(standing.labels[standing.open], labels)]
        prove = partial(self._prove, labels, region, standing.matching.taken[region], work)
        return Job(min(difficulty[labels].sum() + 0.01, work), prove)

    def _prove(
        self, labels: Int64, region: Int64, taken: Mask, work: float, effort: Effort
    ) -> Finding:
        """How long a proof takes cannot be planned, so it may use `work` whatever was planned."""
        work = min(work, effort.most)

        def go_on(outcome: Outcome) -> bool:
            return effort.spent + outcome.work < work and not effort.is_cut_short

        chosen, bounds = [], []
        for label in labels:
            inside = self.standing.labels[region] == label
            rows = Rows.of(renumbered(self.standing.problem.subset(region[inside])))
            model = RowModel(
                *rows.by_candidate(),
                rows.limits,
                np.ones(len(rows.spans)),
                np.flatnonzero(taken[inside]),
            )
            outcome = solve_model(model, _OPTIONS, go_on)
            chosen.append(region[inside][outcome.chosen])
            bounds.append(int(min(outcome.bound, len(rows.spans))))
            effort.spent += 0.003 + outcome.work
        return Finding(region, np.concatenate(chosen), labels, np.array(bounds))
