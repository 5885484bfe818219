"""Weights in the form that the solvers count in."""

from dataclasses import dataclass, replace
from math import frexp, ldexp

import numpy as np

from tempomatch_core.arrays import Array, Float64

# Gains count as whole numbers up to this size. Beyond it, a bound this close to a value proves it.
MOST_WHOLE = 10**9
TOLERANCE = 1e-9
_MOST_DECIMALS = 6
# A sum of decimal weights is off by about this share.
_ROUNDING = 1e-13


@dataclass(frozen=True, eq=False)
class Gains:
    """Positive weights as `values` times `unit`.

    The values are whole where the weights are multiples of one amount, such as 15 minutes or
    a cent. A bound can then be rounded down, which is how most proofs end.
    """

    values: Float64
    unit: float = 1.0
    is_whole: bool = True

    @classmethod
    def of(cls, weights: Float64) -> "Gains":
        if not len(weights):
            return cls(weights)
        largest = float(weights.max())
        for power in (10**decimals for decimals in range(_MOST_DECIMALS + 1)):
            if largest * power >= 2**62:
                break
            scaled = weights * power
            whole = np.rint(scaled)
            if (np.abs(scaled - whole) <= _ROUNDING * whole).all():
                step = int(np.gcd.reduce(whole.astype(np.int64)))
                if whole.max() <= MOST_WHOLE * step:
                    return cls(whole / step, step / power)
                break
        if weights.min() == largest:
            return cls(np.ones(len(weights)), largest)
        unit = ldexp(0.5, frexp(largest)[1])
        return cls(np.maximum(weights / unit, 1e-200), unit, is_whole=False)

    @property
    def are_alike(self) -> bool:
        """Whether they are so close that a method that is blind to them can do well."""
        return bool(self.values.max(initial=0) <= 2 * self.values.min(initial=np.inf))

    def subset(self, which: Array | slice) -> "Gains":
        return replace(self, values=self.values[which])

    def tightened(self, bounds: Array | float, values: Array | float) -> Float64:
        """Bounds rounded down, and set to the values that they prove to be the best."""
        if self.is_whole:
            return np.maximum(np.floor(bounds), values)
        return np.where(bounds <= values * (1 + TOLERANCE), values, bounds)

    def weight(self, bound: float) -> float:
        """A weight that no matching exceeds whose gain is at most `bound`."""
        is_exact = self.is_whole and self.unit.is_integer() and bound * self.unit < 2**53
        return bound * self.unit * (1 if is_exact else 1 + 10 * _ROUNDING)
