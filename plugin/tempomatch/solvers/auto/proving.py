"""The activity that closes the last gap of small components, with HiGHS."""

from functools import cached_property, partial
from typing import Any

import numpy as np

from tempomatch.solvers.auto.activity import Activity, Finding, Job
from tempomatch.solvers.auto.effort import Effort
from tempomatch.solvers.auto.pricing import Pricing
from tempomatch.solvers.auto.standing import Standing
from tempomatch.solvers.highs import Outcome, RowModel, solve_model
from tempomatch_core.arrays import Array, Int64, Mask

# A component's difficulty is its matrix entries times the square of its gap, in pairings. It is
# tried once the whole search has had a unit of work for so much difficulty, and again after four
# times that.
_DIFFICULTY_PER_UNIT = 20_000
_HEAD_START = 0.5
_LEAST_GAP = 0.3  # With weights, a gap may be a part of one pairing.
_MOST_ENTRIES = 300_000
_ENTRIES_IN_A_JOB = 1_500
_LEAST_WORK = 3.0
# A repeatable search waits for a job once it is due, so a proof is planned on the long side.
_WORK_FOR_A_DIFFICULTY = 3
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
# Less than a pairing from the bound, the relaxation is nearly whole, and HiGHS rounds it best.
_OPTIONS_TO_ROUND = {"threads": 1, "mip_heuristic_run_feasibility_jump": False}


class Proving(Activity):
    """Gives HiGHS the components that prices have not closed, easiest first."""

    def __init__(self, standing: Standing, rng: np.random.Generator, pricing: Pricing) -> None:
        super().__init__(rng)
        self.standing, self._pricing = standing, pricing
        self._not_before = np.zeros(len(standing.bounds))

    @cached_property
    def _widths(self) -> Array:
        return self.standing.rows.widths.sum(axis=1, dtype=np.int32)

    @cached_property
    def _entries(self) -> Array:
        return np.bincount(self.standing.labels, weights=self._widths)

    def next_job(self, total_spent: float) -> Job | None:
        if not self._pricing.is_settled:
            return None
        standing, (hopeful, entries) = self.standing, self._hopeful()
        gaps = standing.bounds - standing.values
        pairings = np.maximum(gaps * standing.sizes / standing.values, _LEAST_GAP)
        difficulty = entries * pairings**2 / _DIFFICULTY_PER_UNIT
        ready = (difficulty <= total_spent + _HEAD_START) & (self._not_before <= total_spent)
        labels = np.flatnonzero(ready & (gaps > 0) & (entries <= _MOST_ENTRIES))
        if not len(labels):
            return None
        labels = labels[np.argsort(difficulty[labels], kind="stable")]
        labels = labels[: max(np.searchsorted(entries[labels].cumsum(), _ENTRIES_IN_A_JOB), 1)]
        # Prices cannot close a component whose gains are not whole, so there may be very many.
        together = not standing.is_plain and not self._not_before[labels].any()
        is_close = pairings[labels].max() < 1 and entries[labels].sum() > _ENTRIES_IN_A_JOB
        work = max(_LEAST_WORK * (1 + is_close), total_spent / 2)
        self._not_before[labels] = 4 * (total_spent + work)
        region = hopeful[np.isin(standing.labels[hopeful], labels)]
        groups = [labels] if together else np.split(labels, len(labels))
        options = _OPTIONS_TO_ROUND if is_close else _OPTIONS
        prove = partial(self._prove, groups, region, standing.taken[region], work, options)
        return Job(min(_WORK_FOR_A_DIFFICULTY * difficulty[labels].sum() + 0.01, work), prove)

    def _hopeful(self) -> tuple[Int64, Array]:
        """The pairings and the candidates that a better matching could have, and their entries."""
        standing, guide, members = self.standing, self.standing.guide, self.standing.open
        if guide is None:
            return members, self._entries
        labels = standing.labels[members]
        values, bounds = standing.values[labels], guide.bounds[labels] + guide.profits[members]
        members = members[
            (standing.gains.tightened(bounds, values) > values) | standing.taken[members]
        ]
        return members, np.bincount(
            standing.labels[members], self._widths[members], len(self._entries)
        )

    def _prove(
        self,
        groups: list[Int64],
        region: Int64,
        taken: Mask,
        work: float,
        options: dict[str, Any],
        effort: Effort,
    ) -> Finding:
        """How long a proof takes cannot be planned, so it may use `work` whatever was planned."""
        standing, work = self.standing, min(work, effort.most)

        def go_on(outcome: Outcome) -> bool:
            return effort.spent + outcome.work < work and not effort.is_cut_short

        chosen, bounds = [], []
        for labels in groups:
            inside = np.isin(standing.labels[region], labels)
            members = region[inside]
            rows, gains = standing.rows_of(members), standing.gains.values[members]
            model = RowModel(
                *rows.by_candidate(), rows.limits, gains, np.flatnonzero(taken[inside])
            )
            outcome = solve_model(model, options, go_on)
            chosen.append(members[outcome.chosen])
            values = np.bincount(
                standing.labels[chosen[-1]], gains[outcome.chosen], labels.max() + 1
            )
            # No component can improve by more than all of them together.
            bounds.append(values[labels] + (outcome.bound - outcome.value))
            effort.spent += 0.003 + outcome.work
        return Finding(
            region, np.concatenate(chosen), np.concatenate(groups), np.concatenate(bounds)
        )
