"""The default solver. docs/solver.md tells how its parts fit together."""

from collections.abc import Callable, Generator, Iterator, Sequence
from functools import partial
from math import inf
from time import thread_time
from typing import TypeVar

import numpy as np

from tempomatch.solvers.anytime import anytime, better
from tempomatch.solvers.auto.activity import Activity, Finding
from tempomatch.solvers.auto.balancing import Balancing
from tempomatch.solvers.auto.opening import LARGE, Opening
from tempomatch.solvers.auto.pricing import Pricing
from tempomatch.solvers.auto.proving import Proving
from tempomatch.solvers.auto.reduction import Lateness, reduced
from tempomatch.solvers.auto.ruled.searching import Diving, Reheating
from tempomatch.solvers.auto.ruled.standing import RuledStanding
from tempomatch.solvers.auto.schedule import Schedule
from tempomatch.solvers.auto.searching import Annealing, Beaming, Walking
from tempomatch.solvers.auto.standing import PlainStanding, Standing
from tempomatch.solvers.auto.sweeping import sweep
from tempomatch.solvers.auto.tiny import is_tiny, outright
from tempomatch.solvers.greedy import greedy, greedy_of
from tempomatch.solvers.packing import Packing
from tempomatch.solvers.search import Search
from tempomatch.solvers.static import per_slot
from tempomatch_core.arrays import Int64
from tempomatch_core.model.problem import Problem, Solution
from tempomatch_core.model.rows import Rows

# Without a work limit, the reduction may take this share of the time.
_TIME_FOR_REDUCING = 0.2
# It always gets this much of a processor, so that a busy machine changes no quick answer.
_LEAST_REDUCING_SECONDS = 1.0
# Once it has had this share of that, it is judged by its pace.
_BEFORE_A_FORECAST = 0.5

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
    yield (first := _first(problem))
    reduction = reduced(problem, _lateness(search, halted))
    if (rest := reduction.rest) is not problem:
        yield reduction.lift(first := _first(rest))
    if is_tiny(len(rest), search):
        found = outright(Rows.of(rest), np.ones(len(rest)), first.chosen, search, halted)
        if found.bound == found.value:
            yield reduction.lift(Solution(found.chosen, len(found.chosen)))
    if len(rest) and not halted():
        standing = PlainStanding(rest, first.chosen)
        movers = (Beaming, Walking, Annealing)
        yield from map(reduction.lift, _solutions(standing, movers, search, halted))


def _first(problem: Problem) -> Solution:
    """The greedy solution or, on a large problem, the sweep's if that is better."""
    first = greedy(problem)
    if len(problem) < LARGE:
        return first
    return better(problem, first, Solution(sweep(problem), len(problem)))


def _ruled(
    packing: Packing, first: Solution, search: Search, halted: _Test
) -> Generator[Solution, None, None]:
    def swept(part: Packing) -> Int64:
        return sweep(part.problem.subset(part.members), part.rows)

    gains, known = packing.gains.values, packing.own(first.chosen)
    if is_tiny(len(packing), search):
        found = outright(packing.rows, gains, known, search, halted)
        yield packing.solution(packing.filled(found.chosen), found.bound)
    is_worth_sweeping = len(packing) >= LARGE and packing.gains.are_alike
    if is_worth_sweeping:
        yield packing.solution(packing.filled(swept(packing)), inf)
    standing = RuledStanding(packing, known, _lateness(search, halted))
    if is_worth_sweeping and not standing.is_closed:
        standing.accept(Finding(np.arange(len(standing.packing)), swept(standing.packing)))
    yield from _solutions(standing, (Reheating, Diving), search, halted)


def _solutions(
    standing: _Standing,
    movers: Sequence[Callable[[_Standing, np.random.Generator], Activity]],
    search: Search,
    halted: _Test,
) -> Iterator[Solution]:
    """Only the activities that move pairings depend on the kind of problem."""
    rngs = iter(np.random.default_rng(search.options.seed).spawn(4 + len(movers)))
    balancing, opening = Balancing(standing, next(rngs)), Opening(standing, next(rngs))
    pricing = Pricing(standing, next(rngs), balancing)
    activities = [balancing, opening, Proving(standing, next(rngs), pricing), pricing]
    activities += [mover(standing, next(rngs)) for mover in movers]
    return Schedule(standing, activities, search, halted).solutions()


def _lateness(search: Search, halted: _Test) -> Lateness:
    allowed, began, began_busy = (
        _TIME_FOR_REDUCING * search.remaining,
        search.elapsed,
        thread_time(),
    )

    def is_late(done: float) -> bool:
        spent = search.elapsed - began
        busy = min(thread_time() - began_busy, spent)  # The thread may also have compiled code.
        is_quick = busy < _LEAST_REDUCING_SECONDS * max(done, _BEFORE_A_FORECAST)
        is_due = spent > done * allowed and not is_quick
        return halted() or search.is_over or (is_due and search.options.work_limit is None)

    return is_late
