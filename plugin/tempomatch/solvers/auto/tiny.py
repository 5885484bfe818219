"""A tiny problem goes straight to HiGHS, so that it never waits for the search to be compiled."""

from collections.abc import Callable

import numpy as np

from tempomatch.solvers.highs import Outcome, RowModel, solve_model
from tempomatch.solvers.search import Search
from tempomatch_core.arrays import Float64, Int64
from tempomatch_core.model.rows import Rows

_TINY = 200
_MOST_WORK = 0.1
# This heuristic takes a fixed time, which is more than all the rest does.
_OPTIONS = {"threads": 1, "mip_heuristic_run_feasibility_jump": False}


def is_tiny(candidates: int, search: Search) -> bool:
    """Whether so many candidates are for `outright`."""
    return 0 < candidates <= _TINY and search.options.work_limit != 0


def outright(
    rows: Rows, gains: Float64, known: Int64, search: Search, halted: Callable[[], bool]
) -> Outcome:
    """What HiGHS finds with a little work, which is as a rule the optimum and its proof."""
    most = min(search.options.work_limit or np.inf, _MOST_WORK)

    def go_on(outcome: Outcome) -> bool:
        return outcome.work < most and not halted() and not search.is_over

    return solve_model(RowModel(*rows.by_candidate(), rows.limits, gains, known), _OPTIONS, go_on)
