"""The default solver. docs/solver.md tells how its parts fit together."""

from collections.abc import Callable, Generator, Iterator
from functools import partial
from typing import TypeVar

import numpy as np

from tempomatch.solvers.anytime import anytime
from tempomatch.solvers.auto.activity import Activity
from tempomatch.solvers.auto.pricing import Pricing
from tempomatch.solvers.auto.proving import Proving
from tempomatch.solvers.auto.reduction import reduced
from tempomatch.solvers.auto.ruled.searching import Diving, Reheating
from tempomatch.solvers.auto.ruled.standing import RuledStanding
from tempomatch.solvers.auto.schedule import Schedule
from tempomatch.solvers.auto.searching import Annealing, Walking
from tempomatch.solvers.auto.standing import PlainStanding, Standing
from tempomatch.solvers.greedy import greedy, greedy_of
from tempomatch.solvers.packing import Packing
from tempomatch.solvers.search import Search
from tempomatch.solvers.static import per_slot
from tempomatch_core.model.problem import Problem, Solution

# Without a work limit, the reduction may take this share of the time.
_TIME_FOR_REDUCING = 0.2

_Test = Callable[[], bool]
_Standing = TypeVar("_Standing", bound=Standing)


def auto(problem: Problem, search: Search) -> Solution:
    """Reduce the problem, then raise the value and lower the bound until they meet or time is up.

    Never worse than `greedy`, and the bound is valid whenever it stops. Memory is O(m) for
    m candidates, whatever `delta` and the windows are. A plain problem with `delta` = 1 is solved
    in polynomial time.
    """
    # The plain reduction and moves would not start from a plan.
    if problem.is_plain and (problem.planned is None or problem.delta == 1):
        return anytime(problem, search, greedy(problem), partial(_plain, problem, search))
    packing = Packing.of(problem)
    first = greedy_of(packing)
    return anytime(problem, search, first, partial(_ruled, packing, first, search))


def _plain(problem: Problem, search: Search, halted: _Test) -> Generator[Solution, None, None]:
    if problem.delta == 1:
        yield per_slot(problem, search)
        return
    reduction = reduced(problem, _lateness(search, halted))
    yield reduction.lift(greedy(reduction.rest))
    if not halted():
        standing = PlainStanding(reduction.rest)
        yield from map(reduction.lift, _solutions(standing, Walking, Annealing, search, halted))


def _ruled(
    packing: Packing, first: Solution, search: Search, halted: _Test
) -> Generator[Solution, None, None]:
    standing = RuledStanding(packing, packing.own(first.chosen), _lateness(search, halted))
    yield from _solutions(standing, Reheating, Diving, search, halted)


def _solutions(
    standing: _Standing,
    polishing: Callable[[_Standing, np.random.Generator], Activity],
    challenging: Callable[[_Standing, np.random.Generator], Activity],
    search: Search,
    halted: _Test,
) -> Iterator[Solution]:
    """Only the two activities that move pairings depend on the kind of problem."""
    rngs = np.random.default_rng(search.options.seed).spawn(4)
    pricing = Pricing(standing, rngs[0])
    proving = Proving(standing, rngs[1], pricing)
    activities = [proving, polishing(standing, rngs[2]), pricing, challenging(standing, rngs[3])]
    return Schedule(standing, activities, search, halted).solutions()


def _lateness(search: Search, halted: _Test) -> _Test:
    """A test for whether the reduction has had its time."""
    due = search.elapsed + _TIME_FOR_REDUCING * search.remaining
    is_timed = search.options.work_limit is None
    return lambda: halted() or search.is_over or (is_timed and search.elapsed > due)
