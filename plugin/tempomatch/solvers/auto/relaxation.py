"""The bound: prices on rows and cuts, tuned towards the optimum of the linear relaxation.

Let every row and cut have a price of at least 0, and let a candidate's *profit* be its gain less
the prices of the rows and cuts that it is in. A matching pays for each of those at most its limit.
So it gains at most

    (prices × limits) + (the positive profits)

whatever the prices are. Tuning them only makes the bound tighter. It is summed in integers, with
the gains rounded up, so no rounding error can make it wrong.
"""

from copy import copy
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tempomatch.solvers.auto.odd_sets import Cuts, Shares
from tempomatch_core.arrays import Array, Float64, Int32, Int64
from tempomatch_core.jit import compiled, inlined
from tempomatch_core.model.rows import Rows

Prices = NDArray[np.float32]

# Step lengths follow the shares and prices, but never fall below this part of their first values.
_LEAST_SHARE, _LEAST_PRICE, _LEAST_CUT_PRICE = 0.5, 0.2, 0.1
_BOLDNESS = 5  # Of the shares, against the prices.


class _Side(NamedTuple):
    """Values in [0, 1], the length of the step that each takes, and its gain or its limit."""

    values: NDArray[np.float32]
    rates: NDArray[np.float32]
    targets: NDArray[np.float32]

    @classmethod
    def of(cls, targets: NDArray[np.number]) -> "_Side":
        values, rates = np.zeros((2, len(targets)), dtype=np.float32)
        return cls(values, rates, targets.astype(np.float32))


class Relaxation:
    """Fractional shares of the candidates, and prices, which improve each other.

    The method is primal-dual hybrid gradient with the diagonal step lengths of Pock and Chambolle
    (ICCV 2011). Rows are contiguous ranges, so prefix sums make a step linear in the candidates.
    Without `gains` the problem is a plain one.
    """

    def __init__(self, rows: Rows, gains: Float64 | None = None) -> None:
        self._spans, self._limits = rows.spans.view(np.uint32), rows.limits
        self._is_plain = gains is None
        self._gains = np.broadcast_to(1.0, len(rows.spans)) if gains is None else gains
        # Room is left for `favour` to raise the gains.
        self._unit: float = 1.0 if gains is None else 4 * 2.0 ** np.ceil(np.log2(gains.max()))
        self._candidates = _Side.of(self._gains / self._unit)
        self._rows, self._cuts = _Side.of(rows.limits), _Side.of(np.empty(0))
        self.cuts, self.steps = Cuts.none(), 0
        self._usual: tuple[Any, Any]  # The sizes of shares and prices: one for all, or one each.
        if gains is None:
            # Prices shrink as spans lengthen, and so should their steps.
            balance = np.sqrt(rows.entries() / len(rows.spans)) / 1.5
            self._usual = (np.float32(balance), np.float32(1))
        else:
            self._usual = _usual_sizes(rows, self._candidates.targets)
        self._sizes: tuple[Any, Any] = self._usual
        self._set_rates()

    @property
    def shares(self) -> Shares:
        """How much of each candidate the relaxation takes. Steps change this array in place."""
        return self._candidates.values

    @property
    def cost(self) -> int:
        """The work of one step, in the steps of `Effort`."""
        return (self._spans.size // 2 + len(self._rows.values) + len(self.cuts.members)) * 2 // 3

    def step(self, count: int) -> None:
        _steps(self._spans, self.cuts, self._candidates, self._rows, self._cuts, count)
        self.steps += count

    def start_from(self, shares: Shares, prices: Float64) -> None:
        """Go on from these, in a plain problem."""
        self.shares[:], self._rows.values[:] = shares, np.minimum(prices, 1)

    def adapt(self) -> None:
        """Let large shares and prices take long steps, at the expense of those that stay near 0."""
        if not self._is_plain:
            shares = self.shares + np.float32(_LEAST_SHARE) * self._usual[0]
            prices = self._rows.values + np.float32(_LEAST_PRICE) * self._usual[1]
            self._sizes = ((self._sizes[0] + _BOLDNESS * shares) / 2, (self._sizes[1] + prices) / 2)
            self._set_rates()

    def within(self, core: Int64) -> "Relaxation":
        """A copy that goes on from here with only these candidates, which rise."""
        part = copy(self)
        part._spans, part._gains = self._spans[core], self._gains[core]
        part._candidates = _Side(*(column[core] for column in self._candidates))
        part._rows = _Side(*(column.copy() for column in self._rows))
        part.cuts, is_left = self.cuts.within(core, len(self._spans))
        part._cuts = _Side(*(column[is_left] for column in self._cuts))
        part._usual, part._sizes = (
            (np.broadcast_to(shares, len(self._spans))[core], prices)
            for shares, prices in (self._usual, self._sizes)
        )
        part._set_rates()
        return part

    def favour(self, factors: Shares) -> None:
        """Let the steps take each gain as so many times what it is. The bounds still hold."""
        self._candidates.targets[:] = self._gains * factors / self._unit

    def add(self, cuts: Cuts) -> None:
        """Add cuts, and forget those that have no price."""
        priced = self._cuts.values > 0
        prices = self._cuts.values[priced]
        self.cuts = self.cuts.subset(priced).joined(cuts)
        self._cuts = _Side.of(self.cuts.limits)
        self._cuts.values[: len(prices)] = prices
        self._set_rates()

    def bounds(self, labels: Int32, count: int) -> Float64:
        """The bound that the present prices prove for each of `count` components."""
        totals, _, step = self._priced(labels, count)
        return np.nextafter(totals * step, np.inf, dtype=np.float64)

    def profits(self) -> Float64:
        """A matching falls short of `bounds` by at least the negative profits of its pairings."""
        _, profits, step = self._priced(np.zeros(len(self._spans), dtype=np.int32), 1)
        return np.multiply(profits, step, dtype=np.float64)

    def _priced(self, labels: Int32, count: int) -> tuple[Int64, Int64, float]:
        """The bounds and the profits as integers, and what 1 stands for in them."""
        # A price of 1 as an integer, such that no total can overflow.
        terms = len(labels) + self._limits.sum() + self.cuts.limits.sum()
        one = 2.0 ** min(61 - int(terms).bit_length(), 50)
        if self._is_plain:
            profits = np.full(len(labels), int(one))
        else:
            profits = np.ceil(self._gains * (one / self._unit)).astype(np.int64)
        prices = (side.values.astype(np.float64) * one for side in (self._rows, self._cuts))
        of_rows, of_cuts = (values.astype(np.int64) for values in prices)
        totals = np.zeros(count, dtype=np.int64)
        _total(self._spans, self._limits, self.cuts, of_rows, of_cuts, labels, profits, totals)
        return totals, profits, self._unit / one

    def _set_rates(self) -> None:
        """Any positive sizes give steps that converge. Those near the true values do so fastest."""
        shares = np.broadcast_to(self._sizes[0], len(self._spans)).astype(np.float32)
        prices = np.broadcast_to(self._sizes[1], len(self._limits)).astype(np.float32)
        of_cuts: Array = np.ones(len(self.cuts.limits), dtype=np.float32)
        if not self._is_plain and len(of_cuts):
            least = np.minimum.reduceat(
                self._candidates.targets[self.cuts.members], self.cuts.offsets[:-1]
            )
            of_cuts = self._cuts.values + np.float32(_LEAST_CUT_PRICE) * least
        sides = (self._candidates, self._rows, self._cuts)
        _rates(self._spans, self.cuts, (shares, prices, of_cuts), tuple(s.rates for s in sides))


def _usual_sizes(rows: Rows, gains: Prices) -> tuple[Shares, Prices]:
    """A guess at each share, from how crowded its rows are, and at each price."""
    crowds, held = rows.loads(slice(None)), (rows.widths > 0).sum(axis=1, dtype=np.int32)
    sums = np.concatenate([[0], np.cumsum(crowds / rows.limits)])
    crowding, changes = np.ones(len(gains), dtype=np.float32), np.zeros(rows.count + 1)
    for begin, end in zip(rows.spans.T[::2], rows.spans.T[1::2], strict=True):
        np.maximum(crowding, (sums[end] - sums[begin]) / np.maximum(end - begin, 1), out=crowding)
        each = gains / np.maximum((end - begin) * held, 1)
        changes += np.bincount(begin, each, len(changes))
        changes -= np.bincount(end, each, len(changes))
    return np.reciprocal(crowding), np.maximum(np.cumsum(changes)[:-1] / crowds, 1e-12).astype(
        np.float32
    )


@compiled
def _rates(
    spans: NDArray[np.uint32], cuts: Cuts, sizes: tuple[Prices, ...], rates: tuple[Prices, ...]
) -> None:
    """Each value's rate is its size over the total size of the values that it meets."""
    (shares, prices, cut_prices), (of_candidate, of_row, of_cut) = sizes, rates
    sums, changes = np.zeros(len(prices) + 1), np.zeros(len(prices) + 1)
    for row in range(len(prices)):
        sums[row + 1] = sums[row] + prices[row]
    for candidate in range(len(spans)):
        _spread(changes, spans, candidate, shares[candidate])
        of_candidate[candidate] = _spanned(sums, spans, candidate)
    for cut in range(len(of_cut)):
        load = 0.0
        for at in range(cuts.offsets[cut], cuts.offsets[cut + 1]):
            of_candidate[cuts.members[at]] += cut_prices[cut]
            load += shares[cuts.members[at]]
        of_cut[cut] = cut_prices[cut] / load
    for candidate in range(len(spans)):
        of_candidate[candidate] = shares[candidate] / max(of_candidate[candidate], 1e-12)
    load = 0.0
    for row in range(len(prices)):
        load += changes[row]
        of_row[row] = prices[row] / max(load, 1e-12)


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
            ahead[candidate] = shares.targets[candidate] - _spanned(sums, spans, candidate)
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
            _move(rows, row, load - rows.targets[row])
        for cut in range(len(cuts.limits)):
            load = 0.0
            for at in range(cuts.offsets[cut], cuts.offsets[cut + 1]):
                load += ahead[np.uint32(cuts.members[at])]
            _move(priced, cut, load - cuts.limits[cut])


@compiled
def _total(
    spans: NDArray[np.uint32],
    limits: Int32,
    cuts: Cuts,
    row_prices: Int64,
    cut_prices: Int64,
    labels: Int32,
    profits: Int64,
    totals: Int64,
) -> None:
    """Turn the gains in `profits` into profits, and add up each component's bound."""
    sums = np.zeros(len(row_prices) + 1, dtype=np.int64)
    for row, price in enumerate(row_prices):
        sums[row + 1] = sums[row] + price
    for cut, price in enumerate(cut_prices):
        totals[labels[cuts.members[cuts.offsets[cut]]]] += price * cuts.limits[cut]
        for at in range(cuts.offsets[cut], cuts.offsets[cut + 1]):
            profits[cuts.members[at]] -= price
    begun = np.full(len(row_prices), -1, dtype=np.int32)
    for candidate, label in enumerate(labels):
        profits[candidate] -= _spanned(sums, spans, candidate)
        totals[label] += max(profits[candidate], 0)
        for side in range(0, spans.shape[1], 2):
            if spans[candidate, side] < spans[candidate, side + 1]:
                begun[spans[candidate, side]] = label
    # A row in which no span begins has its candidates, and so its component, from the row before.
    label = 0
    for row, price in enumerate(row_prices):
        label = label if begun[row] < 0 else begun[row]
        totals[label] += price * limits[row]


@inlined
def _spanned(sums: NDArray[np.number], spans: NDArray[np.uint32], candidate: int) -> int:
    """The total over a candidate's rows, from prefix sums. The sides that all have are unrolled."""
    total = sums[spans[candidate, 1]] - sums[spans[candidate, 0]]
    total += sums[spans[candidate, 3]] - sums[spans[candidate, 2]]
    for side in range(2, spans.shape[1] >> 1):
        total += sums[spans[candidate, 2 * side + 1]] - sums[spans[candidate, 2 * side]]
    return total


@inlined
def _spread(
    changes: NDArray[np.number], spans: NDArray[np.uint32], candidate: int, amount: float
) -> None:
    """Add an amount to each of a candidate's rows, which are kept as differences."""
    for side in (0, 2):
        changes[spans[candidate, side]] += amount
        changes[spans[candidate, side + 1]] -= amount
    for side in range(2, spans.shape[1] >> 1):
        changes[spans[candidate, 2 * side]] += amount
        changes[spans[candidate, 2 * side + 1]] -= amount


@inlined
def _move(side: _Side, index: int, slope: float) -> float:
    moved = side.values[index] + side.rates[index] * np.float32(slope)
    side.values[index] = min(max(moved, np.float32(0)), np.float32(1))
    return side.values[index]
