"""The dynamic program over ℓ-complete families, for Δ and the matching number ν."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tempomatch.solvers.papers.budget import Budget
from tempomatch.solvers.papers.piecewise import solve_piecewise
from tempomatch.solvers.papers.quotas import keep_first
from tempomatch.solvers.papers.windows import (
    bit_range,
    conflict_masks,
    matchings,
    set_bits,
    window_numbers,
)
from tempomatch.solvers.search import Search
from tempomatch.solvers.static import underlying_matching
from tempomatch_core.arrays import Int64, run_starts
from tempomatch_core.model.appearances import appearances
from tempomatch_core.model.problem import Problem, Solution


class Member(NamedTuple):
    """A matching of one window: its candidates, and those of the windows beside that it blocks."""

    candidates: int
    blocked: int


class _Entry(NamedTuple):
    """The best matching up to a window that ends in `candidates`, a mask from `first` on."""

    size: int
    first: int
    candidates: int
    before: "_Entry | None"


def fpt_matching(problem: Problem, search: Search) -> Solution:
    """Choose one matching for each window of Δ slots, from a small family that is known to suffice.

    Exact. The work for a window depends only on Δ and on ν, the size of a largest matching
    of the underlying graph, so the time is linear in the stream when those are fixed.

    References
    ----------
    Mertzios, Molter, Niedermeier, Zamaraev, Zschoche. Computing Maximum Matchings in Temporal
    Graphs. STACS 2020. Section 4.3.
    """
    return solve_piecewise(problem, search, "fpt-matching", _solve)


def complete_family(conflicts: list[int], window: int, budget: Budget) -> list[Member]:
    """An ℓ-complete family of the window whose candidates are the mask `window`.

    `conflicts` are those of the window and the two beside it. The window's matchings are taken
    largest first, and one is kept only if it is needed: some matching of the windows beside fits
    it and blocks all that are kept so far. By the skew Bollobás inequality that happens at most
    C(2ν + 4νΔ, 2ν) times, as the neighbours block at most 4νΔ vertex appearances.
    """
    by_size: dict[int, list[Member]] = {}
    for count, (candidates, blocked) in enumerate(matchings(conflicts, window), start=1):
        budget.spend(4)
        budget.hold(count, bits=2 * len(conflicts))
        by_size.setdefault(candidates.bit_count(), []).append(Member(candidates, blocked & ~window))
    beside = bit_range(0, len(conflicts)) & ~window
    family: list[Member] = []
    blockers: list[int] = []
    for size in sorted(by_size, reverse=True):
        for member in by_size[size]:
            if _can_hit_all(blockers, beside & ~member.blocked, conflicts, budget):
                family.append(member)
                blockers.append(member.blocked)
    return family


def _can_hit_all(sets: list[int], allowed: int, conflicts: list[int], budget: Budget) -> bool:
    """Whether a matching within `allowed` has a candidate in each of the sets."""
    stack = [(sets, allowed)]
    while stack:
        sets, allowed = stack.pop()
        if not sets:
            return True
        budget.spend(len(sets))
        if options := min([mask & allowed for mask in sets], key=int.bit_count):
            bit = options & -options
            stack.append((sets, allowed ^ bit))
            missed = [mask for mask in sets if not mask & bit]
            stack.append((missed, allowed & ~conflicts[bit.bit_length() - 1]))
    return False


def _solve(problem: Problem, budget: Budget) -> Int64:
    kept = _few_partners(problem, budget)
    problem = problem.subset(kept)
    openings = np.flatnonzero(run_starts(window_numbers(problem))).tolist()
    borders = [0, *openings, len(problem), len(problem)]
    table = [_Entry(0, 0, 0, None)]
    for (low, first), (end, high) in zip(pairwise(borders), pairwise(borders[2:]), strict=False):
        conflicts = conflict_masks(problem.subset(slice(low, high)), budget)
        family = complete_family(conflicts, bit_range(first - low, end - low), budget)
        following = []
        for member in family:
            budget.spend(len(table))
            fitting = (entry for entry in table if not entry.candidates & member.blocked)
            if best := next(fitting, None):
                size = best.size + member.candidates.bit_count()
                following.append(_Entry(size, first, member.candidates >> first - low, best))
        table = sorted(following, key=lambda entry: -entry.size)
    return kept[_pairings(table[0])]


def _few_partners(problem: Problem, budget: Budget) -> Int64:
    """The candidates that some optimum makes do with: O(ν²) in a slot.

    Every candidate has an end in a largest matching of the underlying graph. The pairings less
    than Δ from it, fewer than 2ν, touch at most 4ν − 2 vertices, so of 4ν − 1 partners that this
    end has in the same slot one is free.
    """
    cover = underlying_matching(problem, budget.search).chosen
    budget.check()
    covers = np.zeros(problem.vertex_count, dtype=np.bool_)
    covers[problem.source[cover]] = covers[problem.target[cover]] = True
    ends, count = appearances(problem, problem.start)
    quotas = np.zeros(count, dtype=np.int64)
    for side, vertices in zip(ends, (problem.source, problem.target), strict=True):
        quotas[side[covers[vertices]]] = 4 * len(cover) - 1
    return np.flatnonzero(keep_first(ends, quotas))


def _pairings(entry: _Entry) -> list[int]:
    chosen = []
    while entry.before is not None:
        chosen += [entry.first + bit for bit in set_bits(entry.candidates)]
        entry = entry.before
    return sorted(chosen)
