"""The approximation by Δ-templates."""

from collections.abc import Iterator

import numpy as np

from tempomatch.solvers.greedy import greedy
from tempomatch.solvers.search import Search
from tempomatch.solvers.static import per_period
from tempomatch_core.arrays import Int32, Int64, Mask, run_starts
from tempomatch_core.jit import compiled
from tempomatch_core.model.problem import Problem, Solution


def templates(problem: Problem, search: Search) -> Solution:
    """Match windows of Δ slots, Δ − 1 apart, exactly; take the best shift; fill its gaps greedily.

    At least Δ/(2Δ − 1) of the optimum: each slot lies in a window under Δ of the 2Δ − 1 shifts,
    so their sizes add up to at least Δ times the optimum. That sum also gives the bound.
    One static matching for each shift, of which there are no more than distinct starts.

    References
    ----------
    Mertzios, Molter, Niedermeier, Zamaraev, Zschoche. Computing Maximum Matchings in Temporal
    Graphs. STACS 2020. Algorithm 4.1.
    """
    delta, bound = problem.delta, greedy(problem).upper_bound
    best = np.empty(0, dtype=np.int64)
    total, shifts_left = 0, 2 * delta - 1
    for inside, window, shifts in _distinct_templates(problem):
        matching = per_period(problem.subset(inside), window, search)
        total += shifts * matching.upper_bound
        shifts_left -= shifts
        if matching.size > len(best):
            best = inside[matching.chosen]
            search.report(len(best), bound)
        if search.is_over or len(best) == bound:
            break
    if not shifts_left:
        bound = min(bound, total // delta)
    chosen = _fill_gaps(problem, best)
    ratio = f"{delta}/{2 * delta - 1} of the optimum"
    if len(chosen) * (2 * delta - 1) >= bound * delta:
        return Solution(chosen, bound, (f"Guarantee: at least {ratio}.",))
    return Solution(chosen, bound, (f"Ended before the last template, so {ratio} is not proved.",))


def _distinct_templates(problem: Problem) -> Iterator[tuple[Int64, Int64, int]]:
    """Each template's candidates, their windows, and the number of shifts that it stands for.

    A template loses nothing by sliding on until one of its windows begins with a candidate,
    so only those are solved, each for all the shifts that slide to it.
    """
    if not len(problem):
        return
    period = 2 * problem.delta - 1
    # Unsigned, since the period can pass 2^63.
    turn, phase = np.divmod((problem.start - problem.start[0]).astype(np.uint64), period)
    phases = np.sort(phase)
    shifts = phases[run_starts(phases)].tolist()
    for before, shift in zip([shifts[-1] - period, *shifts], shifts, strict=False):
        early = phase < shift
        into_turn = np.where(early, phase + (period - shift), phase - shift)
        inside = np.flatnonzero(into_turn < problem.delta)
        yield inside, turn[inside].astype(np.int64) - early[inside], shift - before


def _fill_gaps(problem: Problem, chosen: Int64) -> Int64:
    free = np.ones(len(problem), dtype=np.bool_)
    taken = ~free
    taken[chosen] = True
    latest = np.empty(problem.vertex_count, dtype=np.int64)
    _block(problem.source, problem.target, problem.start, problem.delta, taken, latest, free)
    left = np.flatnonzero(free)
    taken[left[greedy(problem.subset(left)).chosen]] = True
    return np.flatnonzero(taken)


@compiled
def _block(
    source: Int32, target: Int32, start: Int64, delta: int, taken: Mask, latest: Int64, free: Mask
) -> None:
    """Clear `free` at and around the taken candidates, in a sweep forwards and one backwards."""
    for first, stop, step in ((0, len(start), 1), (len(start) - 1, -1, -1)):
        latest[:] = -1
        for candidate in range(first, stop, step):
            for vertex in (source[candidate], target[candidate]):
                if taken[candidate]:
                    latest[vertex] = candidate
                if latest[vertex] >= 0 and abs(start[candidate] - start[latest[vertex]]) < delta:
                    free[candidate] = False
