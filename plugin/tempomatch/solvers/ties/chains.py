"""Annealing among equally good matchings, by chains of moves.

A single move as a rule costs a pairing. So a chain forces one candidate in, and then finds a new
place for each pairing that had to make way, which may displace another. Only a chain that loses
no gain and no pairing can stand, and the heat decides by its cost whether it does.
"""

from typing import NamedTuple

import numpy as np

from tempomatch.solvers.auto.chance import below, fraction, luck
from tempomatch.solvers.auto.effort import Effort
from tempomatch.solvers.auto.ruled.loads import MOST_RIVALS, TOO_DEAR, Loads, flip, make_way
from tempomatch.solvers.packing import Packing
from tempomatch.solvers.ties.tally import Tally, count
from tempomatch_core.arrays import Float64, Int32, Int64, Mask
from tempomatch_core.jit import compiled, inlined
from tempomatch_core.model.resources import pair_numbers
from tempomatch_core.model.rows import grouped

_LONGEST_CHAIN = 12
_MOST_OPTIONS = 32
_STEPS_BETWEEN_CHECKS = 1_000_000
_NONE = -1
_HOT, _COLD = 0.3, 0.12
# With fewer steps than this for each candidate, there is no time to cool from a heat.
_STEPS_TO_COOL = 2_000


class _Chain(NamedTuple):
    """The candidates of a request, or else of a pair, are *kin*: `kin[first[c] : stop[c]]`.

    `journal` lists what has come or gone in this chain, and `weights` is 1 for each candidate but
    infinite for those. `homeless` is a stack of the pairings that are still to be replaced.
    """

    kin: Int32
    first: Int64
    stop: Int64
    gains: Float64
    weights: Float64
    journal: Int32
    homeless: Int32
    knobs: Float64


def rearranged(
    packing: Packing,
    tally: Tally,
    chosen: Int64,
    least: float,
    effort: Effort,
    rng: np.random.Generator,
) -> Int64:
    """A matching with the gain and the size of `chosen` or more, and if it can the `least` cost."""
    problem = packing.problem.subset(packing.members)
    group = pair_numbers(problem)
    if problem.request is not None:
        group = np.where(problem.request < 0, group, group.max() + 1 + problem.request)
    sizes, room = np.bincount(group), (_LONGEST_CHAIN + 1) * (MOST_RIVALS + 1)
    stop = np.cumsum(sizes)[group]
    is_limited = problem.request is not None or bool(problem.rules and problem.rules.per_pair)
    chain = _Chain(
        grouped(group, np.arange(len(group)), len(sizes)),
        *(stop - sizes[group], stop, packing.gains.values, np.ones(len(group))),
        *np.empty((2, room), dtype=np.int32),
        np.array([0.9 if is_limited else 0.3, *KNOBS]),
    )
    loads, now = Loads.of(packing.rows, chosen, rng), tally.after(chosen)
    best, spare = loads.taken.copy(), tally.cost(chosen) - least
    hot = _HOT if effort.steps_left > _STEPS_TO_COOL * len(packing) else _COLD
    allowed, excess = int(min(effort.steps_left / 20, _STEPS_BETWEEN_CHECKS)) + 1, 0.0
    effort.spend(100_000 + 100 * len(packing))
    while spare > 0 and (progress := effort.progress) < 1:
        heat = hot * (_COLD / hot) ** progress
        steps, excess, saved = _chains(loads, now, chain, heat, allowed, excess, best)
        effort.spend(5_000 + steps)
        spare -= saved
    return np.flatnonzero(best)


KNOBS = [1.5, 0.3, 1.0, 1.0]


@compiled
def _chains(
    loads: Loads, tally: Tally, chain: _Chain, heat: float, allowed: int, excess: float, best: Mask
) -> tuple[int, float, float]:
    """Returns the steps spent, the `excess` of the cost over that of `best`, and what that fell."""
    steps, saved, copied_at = 0, 0.0, -len(best)
    while steps < allowed:
        candidate = below(loads.state, len(best))
        steps += 5
        if not loads.taken[candidate]:
            spent, rise = _one_chain(loads, tally, chain, candidate, heat * luck(loads.state))
            steps, excess = steps + spent, excess + rise
        if excess < 0 and (steps >= copied_at + len(best) or steps >= allowed):
            for candidate in range(len(best)):
                best[candidate] = loads.taken[candidate]
            saved, excess, copied_at = saved - excess, 0.0, steps
    return steps, excess, saved


@inlined
def _one_chain(
    loads: Loads, tally: Tally, chain: _Chain, candidate: int, allowance: float
) -> tuple[int, float]:
    """Returns the steps spent and the rise of the cost, which is 0 if the chain was undone."""
    journal, homeless, weights = chain.journal, chain.homeless, chain.weights
    # What one more pairing can take off the cost.
    relief = np.inf if tally.squares else chain.knobs[3] * 2
    length = waiting = steps = pairings = 0
    rise = won = lost = 0.0
    for _ in range(_LONGEST_CHAIN):
        rivals = make_way(loads, weights, candidate, MOST_RIVALS)
        if rivals == TOO_DEAR:
            break
        for index in range(rivals + 1):
            mover = loads.rivals[index] if index < rivals else candidate
            if index < rivals and chain.first[mover] != chain.first[candidate]:
                homeless[waiting] = mover
                waiting += 1
            lost += chain.gains[mover] * (index < rivals)
            rise += count(tally, mover, -1 if index < rivals else 1)
            steps += 25 + flip(loads, mover) // 4
            journal[length], weights[mover] = mover, np.inf
            length += 1
        won, pairings = won + chain.gains[candidate], pairings + 1 - rivals
        if won >= lost and pairings >= 0:
            break
        candidate = _NONE
        while (
            waiting and candidate == _NONE and rise - relief * waiting - chain.knobs[4] <= allowance
        ):
            waiting -= 1
            candidate, spent = _replacement(loads, tally, chain, homeless[waiting])
            steps += spent
        if candidate == _NONE:
            break
    stands = won >= lost and pairings >= 0 and rise <= allowance
    for entry in range(length - 1, -1, -1):
        weights[journal[entry]] = 1
        if not stands:
            count(tally, journal[entry], -1 if loads.taken[journal[entry]] else 1)
            flip(loads, journal[entry])
    return steps, rise if stands else 0.0


@inlined
def _replacement(loads: Loads, tally: Tally, chain: _Chain, gone: int) -> tuple[int, int]:
    """The best candidate, among the kin of a pairing or in a row of it, that displaces at most one.

    Also returns the steps spent.
    """
    options, first, stop = chain.kin, chain.first[gone], chain.stop[gone]
    side = 2 * below(loads.state, loads.spans.shape[1] // 2)
    begin, end = np.int64(loads.spans[gone, side]), np.int64(loads.spans[gone, side + 1])
    if begin < end and fraction(loads.state) > chain.knobs[0]:
        members, row = loads.members, begin + below(loads.state, end - begin)
        options, first, stop = members.candidate, members.first[row], members.stop[row]
    best, least, steps, at = _NONE, np.inf, 0, first + below(loads.state, stop - first)
    for _ in range(min(stop - first, _MOST_OPTIONS)):
        at = at + 1 if at + 1 < stop else first
        option = options[at]
        steps += 8
        if loads.taken[option] or chain.weights[option] > 1:
            continue
        rivals = make_way(loads, chain.weights, option, 1.0)
        if rivals != TOO_DEAR:
            rise = count(tally, loads.rivals[0], -1) + chain.knobs[1] if rivals else 0.0
            rise += count(tally, option, 1) - chain.knobs[2] * luck(loads.state)
            count(tally, option, -1)
            if rivals:
                count(tally, loads.rivals[0], 1)
            if rise < least:
                best, least = option, rise
            steps += 20
    return best, steps
