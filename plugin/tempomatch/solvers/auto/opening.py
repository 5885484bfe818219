"""The first moves on a large problem, where a search could not get round in time."""

from dataclasses import replace
from functools import partial

import numpy as np

from tempomatch.solvers.auto.activity import Activity, Finding, Job
from tempomatch.solvers.auto.effort import STEPS_PER_UNIT, Effort
from tempomatch.solvers.auto.matching import Matching, unblocked
from tempomatch.solvers.auto.standing import PlainStanding, Standing
from tempomatch.solvers.auto.timelines import STEPS_OF_A_PASS, Timelines
from tempomatch_core.arrays import Float64, Int64
from tempomatch_core.model.problem import Problem
from tempomatch_core.model.resources import holds
from tempomatch_core.model.rows import Rows

# With fewer candidates, the search and the primal-dual steps soon do better than any opening.
LARGE = 100_000

_PASSES, _SHARPNESS, _LAST_CONVICTION = 12, 20.0, 0.5
_SHARE_OF_THE_PASSES = 0.75  # In the work of a job.
_STEPS = _PASSES * STEPS_OF_A_PASS / _SHARE_OF_THE_PASSES
_UNLIKELY = 1e-3
# A region's edges are fixed, so it has to be some deltas long, however crowded it is.
_LEAST_DELTAS, _MOST_REGIONS = 6, 50
# With weights or rules, taking in a region costs about as much as the whole problem's greedy.
_RULED_REGION = 1_000_000
# Gains are measured against a high one. Beyond this many times that, more makes no difference.
_MOST_GAIN = 2.5


class Opening(Activity):
    """Offers each region, once, the matching that belief propagation leads to."""

    def __init__(self, standing: Standing, rng: np.random.Generator) -> None:
        super().__init__(rng)
        self._standing = standing
        self._regions: list[Int64] = []
        # Timelines know only the vertices. Under other rules, rounding the prices does better.
        if len(standing.open) >= LARGE and len(standing.rows.kinds) == 1:
            start, least = standing.problem.start, LARGE if standing.is_plain else _RULED_REGION
            deltas = int(start[-1] - start[0]) // standing.problem.delta
            count = min(len(standing.open) // least, deltas // _LEAST_DELTAS, _MOST_REGIONS)
            self._regions = np.array_split(standing.open, max(count, 1))

    @property
    def is_urgent(self) -> bool:
        return bool(self._regions)

    def next_job(self, total_spent: float) -> Job | None:
        standing = self._standing
        while self._regions:
            members = self._regions.pop()
            if isinstance(standing, PlainStanding):
                members = unblocked(standing.matching, members)
            if len(members):
                return Job(_STEPS * len(members) / STEPS_PER_UNIT, partial(self._offer, members))
        return None

    def _offer(self, members: Int64, effort: Effort) -> Finding:
        standing = self._standing
        problem = standing.problem.subset(members)
        if not standing.is_plain:
            order = _likely(_with_usual_hold(problem), standing.gains.values[members], effort)
            return Finding(members, members[order])
        rows = Rows(standing.rows.spans[members], standing.rows.limits)
        order = _likely(problem, np.ones(1), effort)
        return Finding(members, members[Matching.of(rows, order).chosen()])


def _likely(problem: Problem, gains: Float64, effort: Effort) -> Int64:
    """The candidates that a good matching is likely to have, the likeliest first."""
    scaled = np.minimum(gains / np.quantile(gains, 0.9), _MOST_GAIN).astype(np.float32)
    timelines = Timelines(problem, _SHARPNESS, scaled)
    for _ in range(_PASSES):
        timelines.believe(_LAST_CONVICTION * min(effort.progress / _SHARE_OF_THE_PASSES, 1))
        effort.spend(STEPS_OF_A_PASS * len(problem))
        if effort.progress >= _SHARE_OF_THE_PASSES:
            break
    effort.spend((1 - _SHARE_OF_THE_PASSES) * _STEPS * len(problem))
    likely = np.flatnonzero(timelines.beliefs > _UNLIKELY)
    return likely[np.argsort(-timelines.beliefs[likely], kind="stable")]


def _with_usual_hold(problem: Problem) -> Problem:
    """Timelines know one `delta`. What does not fit is left out when the offer is taken in."""
    return replace(problem, delta=int(np.quantile(holds(problem)[0], 0.5, method="lower")))
