"""The shifting scheme of the PTAS: cut space into slabs, an axis at a time.

References
----------
Picavet, Nguyen, Bui-Xuan. Temporal Matching on Geometric Graph Data. CIAC 2021. Lemmas 1 to 4.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from tempomatch.solvers.papers.budget import Budget
from tempomatch.solvers.papers.dp_thickness import largest_matching
from tempomatch_core.arrays import Float64, Int64
from tempomatch_core.model.components import components
from tempomatch_core.model.geometry import density
from tempomatch_core.model.problem import Problem

_STEPS_PER_CALL = 200


@dataclass(frozen=True, eq=False)
class Approximation:
    """A matching, in any order, that has at least `ratio` of the optimum, and a bound on that."""

    chosen: Int64
    upper_bound: int
    ratio: Fraction = Fraction(1)

    @classmethod
    def union(cls, parts: Iterable["Approximation"]) -> "Approximation":
        """Join the answers for parts that have no conflict with each other."""
        parts = [cls(np.empty(0, dtype=np.int64), 0), *parts]
        return cls(
            np.concatenate([part.chosen for part in parts]),
            sum(part.upper_bound for part in parts),
            min(part.ratio for part in parts),
        )


@dataclass(frozen=True, eq=False)
class Shifting:
    """Algorithm 2 with `shifts` = k, for candidates whose conflicts are at most 1 apart.

    `narrow` slabs are only the k units wide that the ratio needs. They lose more than the paper's,
    and are thinner for the exact program.
    """

    problem: Problem
    centres: Float64
    shifts: int
    budget: Budget
    narrow: bool = False

    def solve(self, members: Int64, axis: int = 0) -> Approximation:
        """Match these candidates, which are in rising order, by cutting along `axis` and on."""
        parts = components(self.problem.subset(members))
        return Approximation.union(
            self._connected(members[inside], component, axis) for inside, component in parts
        )

    def _connected(self, members: Int64, component: Problem, axis: int) -> Approximation:
        self.budget.spend(_STEPS_PER_CALL + len(members))
        if len(members) <= 2:
            return Approximation(members[:1], 1)
        if axis == self.centres.shape[1]:
            chosen = largest_matching(component, self.budget)
            return Approximation(members[chosen], len(chosen))
        boundaries = np.fromiter(self._boundaries(members, axis), dtype=np.float64)
        if not len(boundaries):
            return self._connected(members, component, axis + 1)
        tries = [
            self.solve(
                members[_clear_of(boundaries + shift, self.centres[members, axis])], axis + 1
            )
            for shift in range(self.shifts)
        ]
        # A candidate is left out by one shift at most, so the others hold it k − 1 times (Lemma 4).
        return Approximation(
            max((one.chosen for one in tries), key=len),
            sum(one.upper_bound for one in tries) // (self.shifts - 1),
            min(one.ratio for one in tries) * (1 - Fraction(1, self.shifts)),
        )

    def _boundaries(self, members: Int64, axis: int) -> Iterator[float]:
        """The decomposition path of Lemma 1, with f = k times the density.

        A slab ends once its partial density reaches f, and is at least k wide, so that no two
        shifts leave out the same strip. The paper's outermost boundaries separate nothing.
        """
        members = members[np.argsort(self.centres[members, axis], kind="stable")]
        along = self.centres[members, axis]
        if along[-1] < along[0] + self.shifts:
            return
        enough = 1 if self.narrow else self.shifts * self._density(members, axis)
        first = 0
        while True:
            last = first + self._fewest_with_density(members[first:], axis + 1, enough) - 1
            wide = np.searchsorted(along, along[first] + self.shifts)
            first = int(max(wide, np.searchsorted(along, along[last], side="right")))
            if first == len(along):
                return
            yield along[first]

    def _fewest_with_density(self, members: Int64, axis: int, enough: int) -> int:
        """How many members, from the first, have this density. All of them, if they fall short."""

        def dense(count: int) -> bool:
            return count >= len(members) or self._density(members[:count], axis) >= enough

        most = enough
        while not dense(most):
            most *= 2
        return min(bisect_left(range(most), True, lo=most // 2, key=dense), len(members))

    def _density(self, members: Int64, axis: int) -> int:
        """The density of these candidates, without the axes before `axis`."""
        self.budget.spend(_STEPS_PER_CALL + len(members))
        return density(self.problem.start[members], self.centres[members, axis:])


def _clear_of(boundaries: Float64, along: Float64) -> Int64:
    """The points outside the strips `[b - 1/2, b + 1/2)`. No conflict reaches across a strip."""
    entered, left = (
        np.searchsorted(boundaries + half, along, side="right") for half in (-0.5, 0.5)
    )
    return np.flatnonzero(entered == left)
