"""The two activities that improve the matching of a problem with weights or rules."""

from collections.abc import Callable
from functools import partial

import numpy as np

from tempomatch.solvers.auto.activity import Activity, Finding, Job
from tempomatch.solvers.auto.effort import STEPS_PER_UNIT, Effort
from tempomatch.solvers.auto.guide import Guide
from tempomatch.solvers.auto.in_step import rounds_to_rival
from tempomatch.solvers.auto.passes import Passes
from tempomatch.solvers.auto.relaxation import Relaxation
from tempomatch.solvers.auto.ruled.anneal import Cooling, anneal
from tempomatch.solvers.auto.ruled.standing import RuledStanding
from tempomatch_core.arrays import Array, Float64, Int64, Mask

_ROUNDS_OF_A_DIVE, _STEPS_OF_A_ROUND = 60, 20
_HEAD_START = 1.5
_MOST_DIVING = 0.6  # The share of a challenger's work.
_IN_ROUNDS = 0.3  # The share of the reheatings.


class Reheating(Passes):
    """Anneals the matching as it stands or, now and then, rounds. Each time it is another heat."""

    first_steps, growth, longest_job = 600, 1.7, 2.0
    standing: RuledStanding

    def candidates(self) -> Int64:
        standing = self.standing
        if standing.guide is None:
            return standing.open
        is_wanted = standing.taken.copy()
        is_wanted[standing.guide.wide] = True
        return standing.open[is_wanted[standing.open]]

    def improver(self, members: Int64, rng: np.random.Generator) -> Callable[[Effort], Int64]:
        standing, guide, chosen = self.standing, self.standing.guide, self.standing.chosen
        taken = np.flatnonzero(standing.taken[members])
        shares = np.zeros(len(members)) if standing.shares is None else standing.shares[members]

        def improve(effort: Effort) -> Int64:
            fixed = np.setdiff1d(chosen, members[taken], assume_unique=True)
            region = standing.packing.subset(members, fixed)
            free = np.flatnonzero(~region.rows.meeting(region.rows.limits == 0))
            region, own = region.subset(free), np.searchsorted(free, taken)
            effort.spend(10 * (len(chosen) + standing.rows.count))
            if not region.rows.count:
                return free
            if region.gains.are_alike and rng.random() < _IN_ROUNDS:
                problem = region.problem.subset(region.members)
                rounds = rounds_to_rival(len(own), problem, rng, region.rows)
                own = own if rounds is None else region.filled(rounds)
            profits = None if guide is None else guide.profits[members[free]]
            cooling = _cooling(region.gains.values, own, profits, shares[free], rng)
            return free[anneal(region, own, cooling, effort, rng)]

        return improve


class Diving(Activity):
    """Makes a challenger to the matching, by driving the relaxation to whole shares.

    Each round raises the gains of the candidates by their shares, so that those that lead win.
    What that leaves is annealed. Every other dive leans towards the matching, and so differs from
    it only in places, which recombine well.
    """

    def __init__(self, standing: RuledStanding, rng: np.random.Generator) -> None:
        super().__init__(rng)
        self.standing, self._steps = standing, 1_500.0

    def next_job(self, total_spent: float) -> Job | None:
        if (guide := self.standing.guide) is None or (relaxation := guide.relaxation) is None:
            return None
        dive = _ROUNDS_OF_A_DIVE * (_STEPS_OF_A_ROUND + 6) * relaxation.cost
        # Where a dive is long, the prices and the quicker search go first.
        if dive > _HEAD_START * total_spent * STEPS_PER_UNIT:
            return None
        annealing = min(self._steps * len(guide.wide), max(dive, 0.4 * STEPS_PER_UNIT))
        self._steps = min(1.4 * self._steps, STEPS_PER_UNIT)
        run = partial(self._challenge, guide, relaxation, self.standing.taken, self.rng.spawn(1)[0])
        return Job((dive + annealing + 2_000_000) / STEPS_PER_UNIT, run)

    def _challenge(
        self,
        guide: Guide,
        relaxation: Relaxation,
        taken: Mask,
        rng: np.random.Generator,
        effort: Effort,
    ) -> Finding:
        shares = np.zeros(len(taken))
        shares[guide.narrow] = _dived(relaxation, taken[guide.narrow], rng, effort)
        members = np.union1d(guide.wide, np.flatnonzero(taken))
        core, shares = self.standing.packing.subset(members), shares[members]
        chosen = core.filled(np.argsort(-shares, kind="stable"))
        if core.rows.count:
            cooling = _cooling(core.gains.values, chosen, guide.profits[members], shares, rng)
            chosen = anneal(core, chosen, cooling, effort, rng)
        return Finding(members, members[chosen])


def _dived(narrow: Relaxation, taken: Mask, rng: np.random.Generator, effort: Effort) -> Array:
    """Shares of the guide's narrow core that are nearly whole."""
    relaxation = narrow.within(np.arange(len(taken)))
    leaning = rng.choice([0, 0, 0.01, 0.03]) * taken + 0.004 * rng.random(len(taken))
    force = rng.uniform(0.5, 1.5)
    for rounds in range(1, _ROUNDS_OF_A_DIVE + 1):
        along = min(max(rounds / _ROUNDS_OF_A_DIVE, effort.progress / _MOST_DIVING - 0.5), 1)
        relaxation.favour(1 + leaning + force * along**2 * relaxation.shares)
        relaxation.step(_STEPS_OF_A_ROUND)
        relaxation.adapt()
        effort.spend(20_000 + (_STEPS_OF_A_ROUND + 6) * relaxation.cost)
        if along == 1:
            break
    return relaxation.shares


def _cooling(
    gains: Float64, chosen: Int64, profits: Float64 | None, shares: Array, rng: np.random.Generator
) -> Cooling:
    """A random way to cool. Heat is measured against what a usual pairing is worth."""
    usual = float((gains[chosen] if len(chosen) else gains).mean())
    worth, pull = gains, usual * rng.choice([0.05, 0.1, 0.2]) * shares
    if profits is not None:
        worth, usual = (gains + profits) / 2, usual / 2
    if gains.min() == gains.max():
        return Cooling(worth, pull, usual * rng.uniform(0.12, 0.17), usual * 0.07)
    hot = usual * 0.03 * 5 ** rng.random()
    return Cooling(worth, pull, hot, hot / 6)
