"""The polynomial-time approximation scheme for unit ball streams."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from math import ceil, floor

import numpy as np

from tempomatch.solvers.greedy import greedy
from tempomatch.solvers.papers.budget import Budget, Stopped
from tempomatch.solvers.papers.dp_thickness import largest_matching
from tempomatch.solvers.papers.piecewise import solve_piecewise
from tempomatch.solvers.papers.slabs import Approximation, Shifting
from tempomatch.solvers.search import Search
from tempomatch_core.arrays import Float64
from tempomatch_core.errors import LimitError
from tempomatch_core.model.components import components
from tempomatch_core.model.geometry import density, normalized_centres
from tempomatch_core.model.problem import Problem, Solution

NO_POSITIONS = (
    "The stream has no positions, so ptas has no axis to cut along, "
    "and ran only its exact base case."
)
STOPPED = (
    "Stopped before ptas had an answer. This is the greedy matching: at least half the optimum."
)
# Rounding must not push two conflicting candidates more than 1 apart.
_SHRINK = 1 - 1e-6


def ptas(problem: Problem, search: Search) -> Solution:
    """Leave out thin strips of space, solve the slabs between them, and keep the best of k shifts.

    Conflicting candidates have normalized centres at most 1 apart, so strips of width 1 separate
    the slabs. Each axis that is cut costs a factor of 1 − 1/k, and after the last axis the slabs
    are thin enough for `dp_thickness`. The time is polynomial for bounded k, delta, dimension and
    density. With `epsilon`, k is the least that gives 1 − epsilon of the optimum. Without it, k is
    raised while the budget lasts, as in the paper's experiments. The strips are not filled in.

    References
    ----------
    Picavet, Nguyen, Bui-Xuan. Temporal Matching on Geometric Graph Data. CIAC 2021. Algorithm 2.
    """
    positions = problem.positions
    if positions is None:
        exact = solve_piecewise(problem, search, "ptas", largest_matching)
        return replace(exact, notes=(NO_POSITIONS, *exact.notes))
    fallback = greedy(problem)
    if not len(problem):
        return fallback
    centres = normalized_centres(problem, positions)
    geometry = f"Dimension {positions.dimension}, density {density(problem.start, centres):,}."
    try:
        best = _approximate(problem, (centres - centres.min(axis=0)) * _SHRINK, search)
    except Stopped:
        return replace(fallback, notes=(geometry, STOPPED))
    bound = min(best.upper_bound, fallback.upper_bound)
    behind = [f"The greedy finds more here: {fallback.size:,}."] * (
        len(best.chosen) < fallback.size
    )
    return Solution(np.sort(best.chosen), bound, (geometry, *behind, _guarantee(best.ratio)))


def shifts_for(epsilon: float, dimension: int) -> int:
    """The least k with (1 − 1/k)^dimension ≥ 1 − epsilon."""
    shifts = max(2, floor(1 / (1 - (1 - epsilon) ** (1 / dimension))) - 1)
    while (1 - Fraction(1, shifts)) ** dimension < 1 - Fraction(str(epsilon)):
        shifts += 1
    return shifts


def _approximate(problem: Problem, centres: Float64, search: Search) -> Approximation:
    """Get an answer quickly from narrow slabs, and then improve it while the budget lasts."""
    epsilon, budget = search.options.epsilon, Budget(search, "ptas")
    shifts = 2 if epsilon is None else shifts_for(epsilon, centres.shape[1])
    scheme = Shifting(problem, centres, shifts, budget)
    parts = sorted((members for members, _ in components(problem)), key=len)
    answers = [replace(scheme, narrow=True).solve(members) for members in parts]
    improvable = [part for part, answer in enumerate(answers) if answer.ratio < 1]
    with suppress(Stopped, LimitError):
        while improvable:
            so_far = Approximation.union(answers)
            search.report(len(so_far.chosen), min(so_far.upper_bound, len(problem)))
            tried, improvable = improvable, []
            for part in tried:
                budget.check()
                # A component that needs too many states does not hold up the others.
                with suppress(LimitError):
                    answers[part] = _better(answers[part], scheme.solve(parts[part]))
                    if epsilon is None and answers[part].ratio < 1:
                        improvable.append(part)
            scheme = replace(scheme, shifts=ceil(scheme.shifts * 1.4))
    return Approximation.union(answers)


def _better(one: Approximation, other: Approximation) -> Approximation:
    """The larger matching has both guarantees."""
    return Approximation(
        max(one.chosen, other.chosen, key=len),
        min(one.upper_bound, other.upper_bound),
        max(one.ratio, other.ratio),
    )


def _guarantee(ratio: Fraction) -> str:
    if ratio == 1:
        return "No strip had to be left out, so ptas is exact on this run."
    return f"On this run ptas guarantees {floor(ratio * 1000) / 1000:g} of the optimum."
