"""The row model, given as it is to a general solver."""

from collections.abc import Callable, Generator
from math import inf

from tempomatch.solvers.anytime import anytime
from tempomatch.solvers.greedy import greedy
from tempomatch.solvers.highs_process import outcomes
from tempomatch.solvers.packing import Packing
from tempomatch.solvers.search import Search
from tempomatch_core.errors import LimitError
from tempomatch_core.model.problem import Problem, Solution

MAX_ENTRIES = 50_000_000


def milp(problem: Problem, search: Search) -> Solution:
    """Give HiGHS a 0-1 variable for each candidate and a constraint for each row.

    Optimal if HiGHS finishes. It starts from the greedy matching, so it is never worse than that.
    The model has an entry for each row of each candidate, and is refused past `MAX_ENTRIES`.
    """
    first = greedy(problem)

    def improver(halted: Callable[[], bool]) -> Generator[Solution, None, None]:
        packing = Packing.of(problem)
        if (entries := packing.rows.entries()) > MAX_ENTRIES:
            raise LimitError(
                f"The model for milp would have {entries:,} entries, and the limit is "
                f"{MAX_ENTRIES:,}. Use the algorithm 'auto', which has no such limit."
            )
        model = packing.model(packing.own(first.chosen))
        work = search.options.work_limit
        options = {"random_seed": search.options.seed % 2**31, "threads": search.threads}
        if work is not None:
            options["threads"] = 1  # Its path must not depend on the machine.
        allowed = inf if work is None else work
        for outcome in outcomes(model, options, allowed, lambda: halted() or search.is_over):
            search.worked = outcome.work
            yield packing.solution(packing.filled(outcome.chosen), outcome.bound)

    return anytime(problem, search, first, improver)
