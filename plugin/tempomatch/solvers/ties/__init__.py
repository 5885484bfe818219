"""Choosing among equally good matchings: the most of a plan, and then what is preferred."""

from collections.abc import Callable, Generator
from dataclasses import replace

import numpy as np

from tempomatch.solvers.anytime import STOPPED, follow
from tempomatch.solvers.auto.schedule import Schedule
from tempomatch.solvers.packing import Packing
from tempomatch.solvers.search import Search
from tempomatch.solvers.ties.choosing import Choice, Rearranging, Settling
from tempomatch.solvers.ties.planning import replanned
from tempomatch_core.model.problem import Problem, Solution

# The share of the limits that is held back for the choice.
_SHARE = 0.25
# HiGHS settles so few candidates in less time than it takes to load the code of the chains.
_TINY = 40


def with_ties_broken(
    solve: Callable[[Problem, Search], Solution], problem: Problem, search: Search
) -> Solution:
    """Solve, and then choose by `planned` and `prefer`, at no cost in weight or in pairings.

    The choice has all that is left of the limits after a proof, and otherwise its share.
    """
    with search.stage(1 - _SHARE) as stage:
        best = solve(problem, stage)
    search.report_solution(problem, best)
    if (
        not best.size
        or search.monitor.stop.is_set()
        or (search.is_over and problem.planned is None)
    ):
        return best

    def take(solution: Solution) -> bool:
        nonlocal best
        best = solution
        search.report_solution(problem, best)
        return False

    def improver(halted: Callable[[], bool]) -> Generator[Solution, None, None]:
        choice = Choice(packing, best, most_planned)
        rngs = np.random.default_rng(search.options.seed).spawn(2)
        settling = Settling(choice, rngs[0])
        if len(packing) <= _TINY:
            settling.settle_at_once(rest, halted)
        activities = [Rearranging(choice, rngs[1]), settling]
        yield from Schedule(choice, activities, rest, halted).solutions()

    try:
        with search.stage(1, at_most=_SHARE if problem.gap(best) else 1) as choosing:
            packing = Packing.of(problem)
            chosen, most_planned = replanned(packing, packing.own(best.chosen), choosing)
            take(problem.with_chosen(best, packing.members[chosen]))
            with choosing.stage(1) as rest:
                follow(rest, improver, take)
    except KeyboardInterrupt:
        search.monitor.stop.set()
    return replace(best, notes=(STOPPED,)) if search.monitor.stop.is_set() else best
