"""The row model in HiGHS. This module imports no Numba, so a child process starts quickly."""

from collections.abc import Callable
from dataclasses import dataclass
from math import floor, inf
from typing import Any

import highspy
import numpy as np

from tempomatch.solvers.gains import MOST_WHOLE
from tempomatch_core.arrays import Array, Float64, Int32, Int64

# HiGHS calls back at the same points in every run. So many calls, times the matrix entries
# that each stands for, make a unit of `work_limit`.
_ENTRY_CALLS_PER_UNIT = 200_000
_WEIGHT_AFTER_ROOT = 0.1  # A node of its tree costs less than a round of cuts at the root.
# HiGHS works to tolerances of 1e-6 and less, so its bound is raised before it is rounded down.
_MARGIN = 1e-4
# Gains that are not whole are scaled so that the largest is this, far above those tolerances.
_LARGEST_GAIN = 1e6
_OPTIONS = {"output_flag": False, "mip_rel_gap": 0.0}


@dataclass(frozen=True)
class RowModel:
    """Take the 0-1 variables of the largest total gain, with at most `limits[r]` in row r.

    The rows of variable c are `rows[offsets[c] : offsets[c + 1]]`. It counts once in each, unless
    there are `factors` beside `rows`. `known` is a solution.
    """

    offsets: Int32
    rows: Int32
    limits: Array
    gains: Float64
    known: Int64
    factors: Float64 | None = None


@dataclass(frozen=True)
class Outcome:
    """What HiGHS has so far, and the work that it has taken. With a proof, `bound` is `value`."""

    chosen: Int64
    value: float
    bound: float
    work: float


def solve_model(
    model: RowModel, options: dict[str, Any], go_on: Callable[[Outcome], bool]
) -> Outcome:
    """Run HiGHS until it has a proof or until `go_on`, which it asks now and then, says no."""
    gains, chosen, work = model.gains, model.known, 0.0
    largest = float(np.abs(gains).max())
    is_whole = bool((gains == np.rint(gains)).all()) and largest <= MOST_WHOLE
    scale = 1.0 if is_whole else _LARGEST_GAIN / largest
    gap = {"mip_abs_gap": 0.99 if is_whole else _MARGIN}
    highs = _loaded(model, scale, _OPTIONS | gap | options)
    value = float(gains[chosen].sum())

    def outcome(bound: float) -> Outcome:
        raised = (bound + _MARGIN) / scale
        if not value - 0.5 / scale <= raised < inf:
            return Outcome(chosen, value, inf, work)
        return Outcome(chosen, value, max(floor(raised) if is_whole else raised, value), work)

    def keep(values: Any) -> None:
        nonlocal chosen, value
        found = np.flatnonzero(np.asarray(values) > 0.5)
        if (total := float(gains[found].sum())) > value:
            chosen, value = found, total

    def ask(event: Any) -> None:
        nonlocal work
        weight = _WEIGHT_AFTER_ROOT if event.data_out.mip_node_count else 1.0
        work += weight * len(model.rows) / _ENTRY_CALLS_PER_UNIT
        if not go_on(outcome(event.data_out.mip_dual_bound)):
            event.interrupt()

    highs.cbMipImprovingSolution.subscribe(lambda event: keep(event.data_out.mip_solution))
    highs.cbMipInterrupt.subscribe(ask)
    if highs.run() == highspy.HighsStatus.kError:
        raise RuntimeError(f"HiGHS failed: {highs.modelStatusToString(highs.getModelStatus())}")
    info = highs.getInfo()
    if info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
        keep(highs.getSolution().col_value)
    if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        return Outcome(chosen, value, value, work)
    return outcome(info.mip_dual_bound)


def _loaded(model: RowModel, scale: float, options: dict[str, Any]) -> Any:
    count, row_count = len(model.gains), len(model.limits)
    highs: Any = highspy.Highs()
    for name, value in options.items():
        highs.setOptionValue(name, value)
    sizes = (count, row_count, len(model.rows))
    objective = (int(highspy.ObjSense.kMaximize), 0.0, model.gains * scale)
    limits = (np.zeros(count), np.ones(count))
    row_limits = (np.full(row_count, -np.inf), model.limits.astype(np.float64))
    factors = np.ones(len(model.rows)) if model.factors is None else model.factors
    matrix = (model.offsets[:-1], model.rows, factors)
    by_column, integer = int(highspy.MatrixFormat.kColwise), np.ones(count, dtype=np.int32)
    highs.passModel(*sizes, by_column, *objective, *limits, *row_limits, *matrix, integer)
    known = np.zeros(count)
    known[model.known] = 1
    highs.setSolution(count, np.arange(count, dtype=np.int32), known)
    return highs
