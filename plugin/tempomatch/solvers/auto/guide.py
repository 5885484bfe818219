"""What the relaxation tells the other activities, where there are weights or rules."""

from dataclasses import dataclass

import numpy as np

from tempomatch.solvers.auto.odd_sets import Shares
from tempomatch.solvers.auto.relaxation import Relaxation
from tempomatch_core.arrays import Float64, Int32, Int64

_NEGLIGIBLE_SHARE = 0.001
# The candidates that are worth a dive, and worth annealing, for each one that has a share.
_NARROW, _WIDE = 2, 4
_STEPS_BEFORE_A_DIVE = 300
# Young prices are rough, so a gain counts for this much even without a share.
_GREED = 0.3


@dataclass(frozen=True, eq=False)
class Guide:
    """The `profits` of the candidates and the `bounds` of the components, at one set of prices.

    `wide` lists the most promising candidates, and `narrow` fewer still. `relaxation` has only the
    latter, and is never stepped. It is None while a dive would cost far more than the prices have.
    """

    profits: Float64
    bounds: Float64
    wide: Int64
    narrow: Int64
    relaxation: Relaxation | None

    @classmethod
    def of(cls, relaxation: Relaxation, members: Int64, labels: Int32, gains: Float64) -> "Guide":
        """From the relaxation of `members`, among candidates with these labels and gains."""
        shares, profits = relaxation.shares, np.zeros(len(gains))
        profits[members] = relaxation.profits()
        promise = shares + profits[members] / (gains[members] + gains[members].mean())
        used = max(int(np.count_nonzero(shares > _NEGLIGIBLE_SHARE)), 100)
        wide, narrow = _highest(promise, _WIDE * used), _highest(promise, _NARROW * used)
        bounds = relaxation.bounds(labels[members], int(labels.max()) + 1)
        is_affordable = relaxation.steps * len(members) >= _STEPS_BEFORE_A_DIVE * len(narrow)
        for_dives = relaxation.within(narrow) if is_affordable else None
        return cls(profits, bounds, members[wide], members[narrow], for_dives)

    def order(self, shares: Shares, gains: Float64) -> Int64:
        """The wide core in the order in which to take it, for a matching at next to no cost."""
        shares, gains, profits = shares[self.wide], gains[self.wide], self.profits[self.wide]
        order: Int64 = self.wide[np.argsort(-(shares + _GREED) * gains - profits, kind="stable")]
        return order


def _highest(values: Float64, count: int) -> Int64:
    """The indices of the `count` highest values, in rising order. Of equals, the first."""
    if count >= len(values):
        return np.arange(len(values))
    least = np.partition(values, -count)[-count]
    is_high = values > least
    is_high[np.flatnonzero(values == least)[: count - np.count_nonzero(is_high)]] = True
    return np.flatnonzero(is_high)
