"""Annealing among equally good matchings, by chains of moves.

A single move as a rule costs a pairing. So a chain forces one candidate in, and then finds a new
place for each pairing that had to make way, which may displace another. Only a chain that loses
no gain and no pairing can stand, and the heat decides by its cost whether it does.
"""

from typing import NamedTuple

import numpy as np

from tempomatch.solvers.auto.chance import below, fraction, luck
from tempomatch.solvers.auto.effort import Effort
from tempomatch.solvers.auto.ruled.loads import MOST_RIVALS, TOO_DEAR, Loads, flip, make_way, span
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
_HOT, _COLD = 0.23, 0.13
# An option is judged by its cost, plus this if it displaces a pairing, less so much luck.
_DISPLACING, _CAPRICE = 0.7, 0.2
# The most that one more pairing can take off the breaks, or off the unused pairs.
_RELIEF = 2.0
# A vertex's breaks weigh more the longer they last, so they pass to those who can lose them.
_STRAIN, _RECOVERY = 0.03, 0.015
# With fewer steps than this for each candidate, there is no time to cool from a heat.
_STEPS_TO_COOL = 2_000


class _Chain(NamedTuple):
    """The candidates of a request, or else of a pair, are *kin*: `kin[first[c] : stop[c]]`.

    `journal` lists what has come or gone in this chain, and `weights` is 1 for each candidate but
    infinite for those. `homeless` is a stack of the pairings that are still to be replaced.
    `kinship` is the chance that a replacement is sought among the kin.
    """

    kin: Int32
    first: Int64
    stop: Int64
    gains: Float64
    weights: Float64
    journal: Int32
    homeless: Int32
    stress: Float64
    kinship: float


def rearranged(
    packing: Packing,
    tally: Tally,
    chosen: Int64,
    least: float,
    effort: Effort,
    rng: np.random.Generator,
) -> Int64:
    """A matching with the gain and the size of `chosen` or more, and if it can the `least` cost."""
    chain = _new_chain(packing, tally)
    loads, now = Loads.of(packing.rows, chosen, rng), tally.after(chosen)
    best, spare = loads.taken.copy(), tally.cost(chosen) - least
    hot = _HOT if effort.steps_left > _STEPS_TO_COOL * len(packing) else _COLD
    allowed = int(min(effort.steps_left / 20, _STEPS_BETWEEN_CHECKS)) + 1
    effort.spend(100_000 + 100 * len(packing))
    while spare > 0 and (progress := effort.progress) < 1:
        steps, saved = _chains(loads, now, chain, hot * (_COLD / hot) ** progress, allowed, best)
        effort.spend(10_000 + steps + len(now.cover))
        spare -= saved
        if packing.problem.prefer == "compact" and hot > _COLD:
            chain.stress[:] += _STRAIN * (now.runs() > 1) - _RECOVERY * (chain.stress - 1)
    return np.flatnonzero(best)


def _new_chain(packing: Packing, tally: Tally) -> _Chain:
    problem = packing.problem.subset(packing.members)
    group = pair_numbers(problem)
    if problem.request is not None:
        group = np.where(problem.request < 0, group, group.max() + 1 + problem.request)
    sizes, room = np.bincount(group), _LONGEST_CHAIN * (MOST_RIVALS + 1)
    stop = np.cumsum(sizes)[group]
    is_rationed = problem.request is not None or bool(problem.rules and problem.rules.per_pair)
    return _Chain(
        kin=grouped(group, np.arange(len(group)), len(sizes)),
        first=stop - sizes[group],
        stop=stop,
        gains=packing.gains.values,
        weights=np.ones(len(group)),
        journal=np.empty(room, dtype=np.int32),
        homeless=np.empty(room, dtype=np.int32),
        stress=np.ones(len(tally.counts)),
        kinship=0.9 if is_rationed else 0.3,
    )


@compiled
def _chains(
    loads: Loads, tally: Tally, chain: _Chain, heat: float, allowed: int, best: Mask
) -> tuple[int, float]:
    """The tally's rise is over the cost of `best`. Returns the steps spent, and what that fell."""
    steps, saved, copied_at = 0, 0.0, -len(best)
    while steps < allowed:
        candidate = below(loads.state, len(best))
        steps += 5
        if not loads.taken[candidate]:
            steps += _one_chain(loads, tally, chain, candidate, heat * luck(loads.state))
        if tally.rise[0] < 0 and (steps >= copied_at + len(best) // 8 or steps >= allowed):
            for candidate in range(len(best)):
                best[candidate] = loads.taken[candidate]
            saved, tally.rise[0], copied_at = saved - tally.rise[0], 0.0, steps
    return steps, saved


@inlined
def _one_chain(loads: Loads, tally: Tally, chain: _Chain, candidate: int, allowance: float) -> int:
    """Undone unless the cost rises by at most the allowance. Returns the steps spent."""
    journal, homeless, weights = chain.journal, chain.homeless, chain.weights
    relief = np.inf if tally.squares else _RELIEF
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
            rise += count(tally, chain.stress, mover, -1 if index < rivals else 1)
            steps += 25 + flip(loads, mover) // 4
            journal[length], weights[mover] = mover, np.inf
            length += 1
        won, pairings = won + chain.gains[candidate], pairings + 1 - rivals
        if won >= lost and pairings >= 0:
            break
        candidate = _NONE
        while waiting and candidate == _NONE and rise - relief * waiting <= allowance:
            waiting -= 1
            candidate, spent = _replacement(loads, tally, chain, homeless[waiting])
            steps += spent
        if candidate == _NONE:
            break
    stands = won >= lost and pairings >= 0 and rise <= allowance
    for entry in range(length - 1, -1, -1):
        weights[journal[entry]] = 1
        if not stands:
            count(tally, chain.stress, journal[entry], -1 if loads.taken[journal[entry]] else 1)
            flip(loads, journal[entry])
    return steps


@inlined
def _replacement(loads: Loads, tally: Tally, chain: _Chain, gone: int) -> tuple[int, int]:
    """The best candidate, among the kin of a pairing or in a row of it, that displaces at most one.

    Also returns the steps spent.
    """
    options, first, stop = chain.kin, chain.first[gone], chain.stop[gone]
    side = 2 * below(loads.state, loads.spans.shape[1] // 2)
    begin, end = span(loads, gone, side)
    if begin < end and fraction(loads.state) > chain.kinship:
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
            rise = count(tally, chain.stress, loads.rivals[0], -1) + _DISPLACING if rivals else 0.0
            rise += count(tally, chain.stress, option, 1) - _CAPRICE * luck(loads.state)
            count(tally, chain.stress, option, -1)
            if rivals:
                count(tally, chain.stress, loads.rivals[0], 1)
            if rise < least:
                best, least = option, rise
            steps += 20
    return best, steps
