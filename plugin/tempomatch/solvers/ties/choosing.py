"""The search among equally good matchings: what it knows, and its two activities."""

from collections.abc import Callable
from functools import partial
from math import fsum, inf

import numpy as np

from tempomatch.solvers.auto.activity import Activity, Finding, Job
from tempomatch.solvers.auto.effort import STEPS_PER_UNIT, Effort
from tempomatch.solvers.highs import solve_model
from tempomatch.solvers.packing import Packing
from tempomatch.solvers.search import Search
from tempomatch.solvers.ties.chains import rearranged
from tempomatch.solvers.ties.model import model_of
from tempomatch.solvers.ties.tally import Tally
from tempomatch_core.arrays import Int64
from tempomatch_core.model.problem import Solution

_FIRST_STEPS, _GROWTH, _LONGEST_JOB = 300, 1.6, 6.0
# HiGHS is tried once the search has had a unit of work for so many matrix entries.
_ENTRIES_PER_UNIT, _HEAD_START = 40_000, 0.05
_MOST_ENTRIES = 300_000
_LEAST_WORK = 0.5


class Choice:
    """The best matching by gain and then by cost, with no fewer pairings than `first` has.

    None that is as heavy has more than `most_planned` planned pairings, or costs less than `least`.
    `rises` counts the times that a heavier one was found.
    """

    def __init__(self, packing: Packing, first: Solution, most_planned: int) -> None:
        self.packing, self.tally, self._first = packing, Tally.of(packing), first
        self.chosen = packing.own(first.chosen)
        self.size, self.most = first.size, min(first.upper_bound, packing.most)
        self.cost, self.rises = self.tally.cost(self.chosen), 0
        bonuses = self.tally.bonus.max() * min(most_planned, self.most)
        self.least = self.tally.least_measure(self.size, self.most) - bonuses

    @property
    def is_closed(self) -> bool:
        return self.cost <= self.least

    def is_proved_by(self, finding: Finding) -> bool:
        """Never by its bounds alone, as its matching may be heavier."""
        return False

    def accept(self, finding: Finding) -> bool:
        self.least = max([self.least, *finding.bounds])
        chosen, gains = self.packing.filled(finding.chosen), self.packing.gains.values
        lead = fsum([*gains[chosen].tolist(), *(-gains[self.chosen]).tolist()])
        cost = self.tally.cost(chosen)
        if is_better := len(chosen) >= self.size and (lead, -cost) > (0, -self.cost):
            self.chosen, self.cost = chosen, cost
        elif lead < 0 and len(finding.bounds) and cost <= self.least:
            self.least = inf  # HiGHS's best is too light by its tolerances, and it has no other.
        self.rises += is_better and lead > 0
        return is_better

    def solution(self) -> Solution:
        return self.packing.problem.with_chosen(self._first, self.packing.members[self.chosen])


class Rearranging(Activity):
    """Anneals by chains, for longer each time."""

    def __init__(self, choice: Choice, rng: np.random.Generator) -> None:
        super().__init__(rng)
        self._choice = choice
        self._work = (500_000 + _FIRST_STEPS * len(choice.packing)) / STEPS_PER_UNIT

    @property
    def share(self) -> float:
        return 1.0

    def next_job(self, total_spent: float) -> Job:
        choice, work = self._choice, self._work
        self._work = min(_GROWTH * work, _LONGEST_JOB)
        search = partial(rearranged, choice.packing, choice.tally, choice.chosen, choice.least)
        rng = self.rng.spawn(1)[0]
        return Job(work, lambda effort: Finding(chosen=search(effort, rng)))


class Settling(Activity):
    """Gives HiGHS the whole choice, where that is small."""

    def __init__(self, choice: Choice, rng: np.random.Generator) -> None:
        super().__init__(rng)
        self._choice = choice
        entries = choice.packing.rows.entries() + 2 * np.diff(choice.tally.cells)[:, ::2].sum()
        is_small = entries + len(choice.packing) <= _MOST_ENTRIES
        self._not_before = entries / _ENTRIES_PER_UNIT - _HEAD_START if is_small else inf
        self._first_try = self._not_before
        self._rises: int | None = None

    def next_job(self, total_spent: float) -> Job | None:
        # A heavier matching poses another choice.
        is_new = self._rises not in (None, self._choice.rises)
        if self.running or total_spent < (self._first_try if is_new else self._not_before):
            return None
        self._rises = self._choice.rises
        work = max(_LEAST_WORK, total_spent / 2)
        self._not_before = 4 * (total_spent + work)
        return Job(0.01, partial(self._settle, self._choice.chosen, work))

    def settle_at_once(self, search: Search, halted: Callable[[], bool]) -> None:
        """Have a first try in this thread, and another whenever that finds a heavier matching."""
        limit = search.options.work_limit
        effort = Effort(_LEAST_WORK, search, halted, inf if limit is None else limit)
        choice, rises = self._choice, -1
        while not choice.is_closed and rises != (rises := choice.rises):
            choice.accept(self._settle(choice.chosen, _LEAST_WORK, effort))

    def _settle(self, chosen: Int64, work: float, effort: Effort) -> Finding:
        choice, work = self._choice, min(work, effort.most)
        model = model_of(choice.packing, choice.tally, chosen, choice.size, choice.most)
        outcome = solve_model(
            model, {"threads": 1}, lambda outcome: outcome.work < work and not effort.is_cut_short
        )
        effort.spent += 0.003 + outcome.work
        # HiGHS may leave the variables of the measure short of their best, but never beyond it.
        least = choice.tally.cost(chosen) + model.gains[model.known].sum() - outcome.bound
        found = outcome.chosen[outcome.chosen < len(choice.packing)]
        return Finding(chosen=found, bounds=np.array([least]))
