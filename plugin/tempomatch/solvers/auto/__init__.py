"""The default solver. docs/solver.md tells how its parts fit together."""

from collections.abc import Callable, Generator

from tempomatch.solvers.anytime import anytime
from tempomatch.solvers.auto.reduction import reduced
from tempomatch.solvers.auto.schedule import Schedule
from tempomatch.solvers.auto.warm_up import warm_up
from tempomatch.solvers.greedy import greedy
from tempomatch.solvers.milp import milp
from tempomatch.solvers.search import Search
from tempomatch.solvers.static import per_slot
from tempomatch_core.model.problem import Problem, Solution

# Without a work limit, the reduction may take this share of the time.
_TIME_FOR_REDUCING = 0.2


def auto(problem: Problem, search: Search) -> Solution:
    """Reduce the problem, then raise the size and lower the bound until they meet or time is up.

    Never worse than `greedy`, and the bound is valid whenever it stops. Memory is O(m) for
    m candidates, whatever `delta` is. With `delta` = 1 the problem is solved in polynomial time.
    """

    if not problem.is_plain:
        return milp(problem, search)

    def improver(halted: Callable[[], bool]) -> Generator[Solution, None, None]:
        if problem.delta == 1:
            yield per_slot(problem, search)
            return
        warm_up()
        reduced_by = search.elapsed + _TIME_FOR_REDUCING * search.remaining

        def is_late() -> bool:
            timed = search.options.work_limit is None
            return halted() or search.is_over or (timed and search.elapsed > reduced_by)

        reduction = reduced(problem, is_late)
        yield reduction.lift(greedy(reduction.rest))
        if not halted():
            yield from map(reduction.lift, Schedule(reduction.rest, search, halted).solutions())

    return anytime(problem, search, greedy(problem), improver)
