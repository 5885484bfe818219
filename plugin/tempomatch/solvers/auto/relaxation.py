"""The bound: prices on rows and cuts, tuned towards the optimum of the linear relaxation.

Let every row and cut have a price of at least 0, and let a candidate's *profit* be 1 less the
prices of the rows and cuts that it is in. A matching pays for each row at most once, and for each
cut at most its limit. So it has at most

    (row prices) + (cut prices × limits) + (the positive profits)

pairings, whatever the prices are. Tuning them only makes the bound tighter. It is summed in
integers, so no rounding error can make it wrong.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tempomatch.solvers.auto.odd_sets import Cuts, Shares
from tempomatch_core.arrays import Int32, Int64
from tempomatch_core.jit import compiled, inlined
from tempomatch_core.model.rows import Rows

Prices = NDArray[np.float32]

_ONE = 1 << 30  # A price of 1, as an integer. 2^32 prices of at most 1 add up within int64.


class _Side(NamedTuple):
    """Values in [0, 1], and the length of the step that each takes."""

    values: NDArray[np.float32]
    rates: NDArray[np.float32]


class Relaxation:
    """Fractional shares of the candidates, and prices, which improve each other.

    The method is primal-dual hybrid gradient with the diagonal step lengths of Pock and Chambolle
    (ICCV 2011). Rows are contiguous ranges, so prefix sums make a step linear in the candidates.
    """

    def __init__(self, rows: Rows) -> None:
        self._spans = rows.spans.view(np.uint32)
        # Prices shrink as spans lengthen, and so should their steps.
        self._balance = np.float32(np.sqrt(rows.entries() / len(rows.spans)) / 1.5)
        self._candidates = _Side(*np.zeros((2, len(rows.spans)), dtype=np.float32))
        self._rows = _Side(*np.zeros((2, rows.count), dtype=np.float32))
        self._cuts = _Side(*np.zeros((2, 0), dtype=np.float32))
        self.cuts = Cuts.none()
        self._set_rates()

    @property
    def shares(self) -> Shares:
        """How much of each candidate the relaxation takes. Steps change this array in place."""
        return self._candidates.values

    @property
    def cost(self) -> int:
        """The work of one step, in the steps of `Effort`."""
        return (2 * len(self._spans) + len(self._rows.values) + len(self.cuts.members)) * 2 // 3

    def step(self, count: int) -> None:
        _steps(self._spans, self.cuts, self._candidates, self._rows, self._cuts, count)

    def add(self, cuts: Cuts) -> None:
        """Add cuts, and forget those that have no price."""
        priced = self._cuts.values > 0
        self.cuts = self.cuts.subset(priced).joined(cuts)
        prices = np.concatenate([self._cuts.values[priced], np.zeros(len(cuts.limits), np.float32)])
        self._cuts = _Side(prices, np.empty_like(prices))
        self._set_rates()

    def bounds(self, labels: Int32, count: int) -> Int64:
        """The bound that the present prices prove for each of `count` components."""
        totals = _totals(
            self._spans, self.cuts, self._rows.values, self._cuts.values, labels, count
        )
        return totals // _ONE

    def _set_rates(self) -> None:
        _count_entries(self._spans, self.cuts, self._candidates.rates, self._rows.rates)
        self._cuts.rates[:] = np.diff(self.cuts.offsets)
        np.divide(self._balance, self._candidates.rates, out=self._candidates.rates)
        for rates in (self._rows.rates, self._cuts.rates):
            np.divide(1 / self._balance, rates, out=rates)


@compiled
def _count_entries(
    spans: NDArray[np.uint32], cuts: Cuts, of_candidate: Prices, of_row: Prices
) -> None:
    changes = np.zeros(len(of_row) + 1, dtype=np.int32)
    for candidate in range(len(spans)):
        _spread(changes, spans, candidate, 1)
        lengths = spans[candidate, 1] - spans[candidate, 0]
        of_candidate[candidate] = lengths + spans[candidate, 3] - spans[candidate, 2]
    for candidate in cuts.members:
        of_candidate[candidate] += 1
    count = 0
    for row in range(len(of_row)):
        count += changes[row]
        of_row[row] = count


@compiled
def _steps(
    spans: NDArray[np.uint32], cuts: Cuts, shares: _Side, rows: _Side, priced: _Side, count: int
) -> None:
    """Shares follow their profits; prices follow the overload by the shares, taken one step on."""
    sums = np.zeros(len(rows.values) + 1)
    loads = np.zeros(len(rows.values) + 1, dtype=np.float32)
    ahead = np.empty(len(spans), dtype=np.float32)
    for _ in range(count):
        total = 0.0
        for row in range(len(rows.values)):
            total += rows.values[row]
            sums[row + 1] = total
        for candidate in range(len(spans)):
            ahead[candidate] = 1 - _spanned(sums, spans, candidate)
        for cut in range(len(cuts.limits)):
            for at in range(cuts.offsets[cut], cuts.offsets[cut + 1]):
                ahead[np.uint32(cuts.members[at])] -= priced.values[cut]
        for candidate in range(len(spans)):
            before = shares.values[candidate]
            ahead[candidate] = 2 * _move(shares, candidate, ahead[candidate]) - before
        for candidate in range(len(spans)):
            _spread(loads, spans, candidate, ahead[candidate])
        load = 0.0
        for row in range(len(rows.values)):
            load += loads[row]
            loads[row] = 0
            _move(rows, row, load - 1)
        for cut in range(len(cuts.limits)):
            load = 0.0
            for at in range(cuts.offsets[cut], cuts.offsets[cut + 1]):
                load += ahead[np.uint32(cuts.members[at])]
            _move(priced, cut, load - cuts.limits[cut])


@compiled
def _totals(
    spans: NDArray[np.uint32],
    cuts: Cuts,
    row_prices: Prices,
    cut_prices: Prices,
    labels: Int32,
    count: int,
) -> Int64:
    totals = np.zeros(count, dtype=np.int64)
    sums = np.zeros(len(row_prices) + 1, dtype=np.int64)
    for row, price in enumerate(row_prices):
        sums[row + 1] = sums[row] + np.int64(price * _ONE)
    surcharges = np.zeros(len(spans) if len(cuts.limits) else 0, dtype=np.int64)
    for cut, price in enumerate(cut_prices):
        totals[labels[cuts.members[cuts.offsets[cut]]]] += np.int64(price * _ONE) * cuts.limits[cut]
        for at in range(cuts.offsets[cut], cuts.offsets[cut + 1]):
            surcharges[cuts.members[at]] += np.int64(price * _ONE)
    counted = np.zeros(len(row_prices), dtype=np.bool_)
    for candidate, label in enumerate(labels):
        profit = _ONE - _spanned(sums, spans, candidate)
        totals[label] += max(profit - (surcharges[candidate] if len(surcharges) else 0), 0)
        # Every row is the first of some span, and all of its candidates are in one component.
        for row in (spans[candidate, 0], spans[candidate, 2]):
            if not counted[row]:
                counted[row] = True
                totals[label] += sums[row + 1] - sums[row]
    return totals


@inlined
def _spanned(sums: NDArray[np.number], spans: NDArray[np.uint32], candidate: int) -> int:
    """The total over a candidate's rows, from prefix sums."""
    at_source = sums[spans[candidate, 1]] - sums[spans[candidate, 0]]
    return at_source + (sums[spans[candidate, 3]] - sums[spans[candidate, 2]])


@inlined
def _spread(
    changes: NDArray[np.number], spans: NDArray[np.uint32], candidate: int, amount: float
) -> None:
    """Add an amount to each of a candidate's rows, which are kept as differences."""
    for side in (0, 2):
        changes[spans[candidate, side]] += amount
        changes[spans[candidate, side + 1]] -= amount


@inlined
def _move(side: _Side, index: int, slope: float) -> float:
    moved = side.values[index] + side.rates[index] * np.float32(slope)
    side.values[index] = min(max(moved, np.float32(0)), np.float32(1))
    return side.values[index]
