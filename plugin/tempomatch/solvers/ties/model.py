"""The least cost among equally good matchings, as a model for HiGHS."""

import numpy as np
from numpy.typing import ArrayLike

from tempomatch.solvers.highs import RowModel
from tempomatch.solvers.packing import Packing
from tempomatch.solvers.ties.tally import Tally
from tempomatch_core.arrays import Array, Int64
from tempomatch_core.ranges import concatenated_ranges

# Gains this many times apart get a row each, as HiGHS would not see the small beside the large.
_TIER = 1e5
_LARGEST_FACTOR, _SLACK = 1e4, 1e-7


class _Builder:
    """Collects variables, rows, and the entries between them."""

    def __init__(self) -> None:
        self._gains: list[Array] = []
        self._known: list[Array] = []
        self._limits: list[Array] = []
        self._entries: list[tuple[Array, ...]] = []

    def variables(self, gains: ArrayLike, known: Array) -> Int64:
        first = sum(map(len, self._known))
        self._gains.append(np.broadcast_to(gains, len(known)))
        self._known.append(known)
        return first + np.arange(len(known))

    def rows(self, limits: ArrayLike) -> Int64:
        first = sum(map(len, self._limits))
        self._limits.append(np.asarray(limits))
        return first + np.arange(len(self._limits[-1]))

    def enter(self, rows: Array, variables: Array, factors: ArrayLike) -> None:
        self._entries.append(tuple(map(np.ravel, np.broadcast_arrays(rows, variables, factors))))

    def model(self) -> RowModel:
        gains, known, limits = map(np.concatenate, (self._gains, self._known, self._limits))
        rows, variables, factors = map(np.concatenate, zip(*self._entries, strict=True))
        order = np.argsort(variables, kind="stable")
        offsets = np.searchsorted(variables[order], np.arange(len(gains) + 1)).astype(np.int32)
        matrix = offsets, rows[order].astype(np.int32)
        return RowModel(*matrix, limits, gains * 1.0, np.flatnonzero(known), factors[order] * 1.0)


def model_of(packing: Packing, tally: Tally, chosen: Int64, size: int, most: int) -> RowModel:
    """Matchings as heavy as `chosen`, of `size` pairings or more. Its gain rises as the cost falls.

    The candidates are the first variables.
    """
    build, now = _Builder(), tally.after(chosen)
    taken = build.variables(tally.bonus, np.isin(np.arange(len(packing)), chosen))
    offsets, numbers = packing.rows.by_candidate()
    build.enter(build.rows(packing.rows.limits)[numbers], np.repeat(taken, np.diff(offsets)), 1)
    _keep_gain(build, packing, chosen)
    if packing.problem.weight is not None:
        build.enter(build.rows([-size]), taken, -1)
    is_used = build.variables(tally.if_empty, now.counts > 0)
    rows = build.rows(tally.counts)
    build.enter(rows, is_used, 1)
    build.enter(rows[tally.keys], taken[:, None], -1)
    if tally.squares:
        key, before = tally.increments(most)
        rows = build.rows(np.zeros(len(tally.counts)))
        build.enter(rows[tally.keys], taken[:, None], 1)
        build.enter(rows[key], build.variables(-2 * before - 1, before < now.counts[key]), -1)
    if tally.cells.any():
        _count_runs(build, packing, tally, now.cover > 0, is_used)
    return build.model()


def _keep_gain(build: _Builder, packing: Packing, chosen: Int64) -> None:
    gains = packing.gains.values
    if packing.gains.is_whole:
        build.enter(build.rows([-packing.value(chosen)]), np.arange(len(gains)), -gains)
        return
    order = np.argsort(gains)
    for tier in np.split(order, 1 + np.flatnonzero(gains[order[1:]] > _TIER * gains[order[:-1]])):
        factors = gains[tier] * (_LARGEST_FACTOR / gains[tier[-1]])
        build.enter(build.rows([_SLACK - factors[np.isin(tier, chosen)].sum()]), tier, -factors)


def _count_runs(
    build: _Builder, packing: Packing, tally: Tally, covered: Array, is_used: Int64
) -> None:
    """A cell is covered exactly when a pairing is in it. A run begins after one that is not."""
    begins, widths = tally.cells[:, ::2].ravel(), np.diff(tally.cells)[:, ::2].ravel()
    cells = concatenated_ranges(begins.astype(np.int64), widths)
    candidates, vertex = np.repeat(np.arange(len(widths)) // 2, widths), tally.vertex
    rules = packing.problem.rules
    capacity = 1 if rules is None else np.minimum(rules.capacity[vertex], len(packing))
    is_covered = build.variables(0, covered)
    for sign, factor in ((1, np.maximum(capacity, np.maximum(tally.cover, 1))), (-1, 1)):
        rows = build.rows(-sign * tally.cover)
        build.enter(rows[cells], candidates, sign)
        build.enter(rows, is_covered, -sign * factor)
    is_first = build.variables(-1, covered & ~np.roll(covered, 1))
    rows = build.rows(np.zeros(len(covered)))
    build.enter(rows, is_covered, 1)
    build.enter(rows[1:], is_covered[:-1], -1)
    build.enter(rows, is_first, -1)
    # That a vertex with a pairing has a run is implied, but not for the linear relaxation.
    rows = build.rows(np.zeros(len(is_used)))
    build.enter(rows, is_used, 1)
    build.enter(rows[vertex], is_first, -1)
