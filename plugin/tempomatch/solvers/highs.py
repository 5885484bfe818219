"""The row model in HiGHS. This module imports no Numba, so a child process starts quickly."""

from collections.abc import Callable
from dataclasses import dataclass
from math import floor
from typing import Any

import highspy
import numpy as np

from tempomatch_core.arrays import Int32, Int64

# HiGHS calls back at the same points in every run. So many calls, times the matrix entries
# that each stands for, make a unit of `work_limit`.
_ENTRY_CALLS_PER_UNIT = 200_000
_WEIGHT_AFTER_ROOT = 0.1  # A node of its tree costs less than a round of cuts at the root.
# HiGHS works to tolerances of 1e-6 and less, so its bound is raised before it is rounded down.
_MARGIN = 1e-4
_OPTIONS = {"output_flag": False, "mip_rel_gap": 0.0, "mip_abs_gap": 0.99}


@dataclass(frozen=True)
class RowModel:
    """Take the most candidates, with at most one in each row.

    The rows of candidate c are `rows[offsets[c] : offsets[c + 1]]`. `known` is a matching.
    """

    offsets: Int32
    rows: Int32
    row_count: int
    known: Int64


@dataclass(frozen=True)
class Outcome:
    """What HiGHS has so far, and the work that it has taken."""

    chosen: Int64
    upper_bound: int
    work: float


def solve_model(
    model: RowModel, options: dict[str, Any], go_on: Callable[[Outcome], bool]
) -> Outcome:
    """Run HiGHS until it has a proof or until `go_on`, which it asks now and then, says no."""
    count = len(model.offsets) - 1
    highs = _loaded(model, _OPTIONS | options)
    chosen, work = model.known, 0.0

    def rounded(bound: float) -> int:
        return floor(min(bound, count) + _MARGIN) if bound >= len(chosen) - 0.5 else count

    def keep(values: Any) -> None:
        nonlocal chosen
        chosen = max(chosen, np.flatnonzero(np.asarray(values) > 0.5), key=len)

    def ask(event: Any) -> None:
        nonlocal work
        weight = _WEIGHT_AFTER_ROOT if event.data_out.mip_node_count else 1.0
        work += weight * len(model.rows) / _ENTRY_CALLS_PER_UNIT
        if not go_on(Outcome(chosen, rounded(event.data_out.mip_dual_bound), work)):
            event.interrupt()

    highs.cbMipImprovingSolution.subscribe(lambda event: keep(event.data_out.mip_solution))
    highs.cbMipInterrupt.subscribe(ask)
    if highs.run() == highspy.HighsStatus.kError:
        raise RuntimeError(f"HiGHS failed: {highs.modelStatusToString(highs.getModelStatus())}")
    info = highs.getInfo()
    if info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
        keep(highs.getSolution().col_value)
    return Outcome(chosen, rounded(info.mip_dual_bound), work)


def _loaded(model: RowModel, options: dict[str, Any]) -> Any:
    count = len(model.offsets) - 1
    highs: Any = highspy.Highs()
    for name, value in options.items():
        highs.setOptionValue(name, value)
    sizes = (count, model.row_count, len(model.rows))
    objective = (int(highspy.ObjSense.kMaximize), 0.0, np.ones(count))
    limits = (np.zeros(count), np.ones(count))
    row_limits = (np.full(model.row_count, -np.inf), np.ones(model.row_count))
    matrix = (model.offsets[:-1], model.rows, np.ones(len(model.rows)))
    by_column, integer = int(highspy.MatrixFormat.kColwise), np.ones(count, dtype=np.int32)
    highs.passModel(*sizes, by_column, *objective, *limits, *row_limits, *matrix, integer)
    known = np.zeros(count)
    known[model.known] = 1
    highs.setSolution(count, np.arange(count, dtype=np.int32), known)
    return highs
