"""A problem with all its weights and rules in one form: gains, and rows with limits."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import floor, isfinite
from typing import TYPE_CHECKING

import numpy as np

from tempomatch.solvers.gains import Gains
from tempomatch_core.arrays import Array, Float64, Int32, Int64, Mask
from tempomatch_core.jit import compiled, inlined
from tempomatch_core.model.components import labels_of
from tempomatch_core.model.problem import Problem, Solution
from tempomatch_core.model.rows import Rows, grouped

if TYPE_CHECKING:
    from tempomatch.solvers.highs import RowModel

_BLOCK = 64


@dataclass(frozen=True, eq=False)
class Packing:
    """Take the candidates of the largest total gain that keep every row within its limit.

    Its candidates are those that a matching can use, and `members` are their indices in `problem`.
    No matching has more than `most` pairings, even with those of no weight.
    """

    problem: Problem
    members: Int64
    rows: Rows
    gains: Gains
    most: int

    @classmethod
    def of(cls, problem: Problem) -> "Packing":
        rows, members = Rows.of(problem), np.arange(len(problem))
        if not rows.limits.all():
            members = np.flatnonzero(~rows.meeting(rows.limits == 0))
            rows = rows.subset(members)
        ones = Gains(np.ones(len(members)))
        packing = cls(problem, members, rows, ones, len(members))
        packing = replace(packing, most=int(packing.bound()))
        if problem.weight is None:
            return packing
        if not (useful := problem.weight[members] > 0).all():
            packing = packing.subset(np.flatnonzero(useful))
        return replace(packing, gains=Gains.of(problem.weight[packing.members]))

    def __len__(self) -> int:
        return len(self.members)

    @property
    def planned(self) -> Mask:
        planned = self.problem.planned
        return np.zeros(len(self), dtype=np.bool_) if planned is None else planned[self.members]

    def subset(self, which: Array, fixed: Int64 | None = None) -> "Packing":
        """Only these candidates, in the room that the pairings `fixed` leave."""
        rows, gains = self.rows.subset(which, fixed), self.gains.subset(which)
        return replace(self, members=self.members[which], rows=rows, gains=gains)

    def own(self, candidates: Int64) -> Int64:
        """The packing's numbers for those of the problem's candidates that it has."""
        return np.flatnonzero(np.isin(self.members, candidates, kind="table"))

    def value(self, chosen: Array) -> float:
        return float(self.gains.values[chosen].sum())

    def orders(self) -> Iterator[Int64]:
        """Earliest first and, with weights, heaviest first. Before them, the planned first."""
        orders = [np.arange(len(self))]
        if self.problem.weight is not None:
            orders.append(np.argsort(-self.gains.values, kind="stable"))
        if self.problem.planned is not None:
            yield np.concatenate([orders[-1][self.planned[orders[-1]]], orders[-1]])
        yield from orders

    def filled(self, *orders: Int64) -> Int64:
        """Take each candidate of the orders that still fits, and then whatever else does."""
        order = np.concatenate([*orders, np.arange(len(self))])
        return np.flatnonzero(_fitting(self.rows.spans, self.rows.limits.copy(), order))

    def recombined(self, ours: Int64, theirs: Int64, ties: Float64 | None = None) -> Int64:
        """The conflicts between two matchings fall into components. Each takes its better side.

        Where the gains are equal, the total of `ties` decides, and then `ours` stays.
        """
        side = np.zeros(len(self), dtype=np.int8)
        side[theirs] += 1
        side[ours] -= 1
        differing, common = np.flatnonzero(side), ours[side[ours] == 0]
        labels, side = labels_of(self.rows.subset(differing, common)), side[differing]
        lead = np.bincount(labels, side * self.gains.values[differing])
        if ties is not None:
            lead = np.where(lead == 0, np.bincount(labels, side * ties[differing]), lead)
        return np.sort(np.concatenate([common, differing[(lead > 0)[labels] == (side > 0)]]))

    def bound(self) -> float:
        """A gain that no matching exceeds."""
        heaviest = self.gains.values
        if 0 < self.most < len(self):
            heaviest = np.partition(heaviest, -self.most)[-self.most :]
        return min(self.bounds(np.zeros(len(self), np.int32), 1)[0], float(heaviest.sum()))

    def bounds(self, labels: Int32, count: int) -> Float64:
        """For each component, the least that the rows of any one kind of resource allow."""
        rows, best, first = self.rows, np.bincount(labels, self.gains.values, count), 0
        for sides in rows.kinds:
            spans = np.ascontiguousarray(rows.spans[:, first : first + 2 * sides]).reshape(-1, 2)
            order = grouped(spans[:, 1].copy(), np.arange(len(spans)), rows.count + 1)
            totals = _covered(spans, order, rows.limits, self.gains.values, labels, count)
            best, first = np.minimum(best, totals / sides), first + 2 * sides
        return best

    def model(self, known: Int64) -> "RowModel":
        from tempomatch.solvers.highs import RowModel

        return RowModel(*self.rows.by_candidate(), self.rows.limits, self.gains.values, known)

    def solution(self, chosen: Int64, bound: float) -> Solution:
        """The problem's solution, from a matching and a bound of the packing."""
        problem, pairings, value = self.problem, self.members[chosen], self.value(chosen)
        bound = float(self.gains.tightened(bound, value))
        if problem.weight is None:
            return Solution(pairings, int(min(bound, self.most)))
        if bound == value:
            return Solution(pairings, self.most, weight_bound=float(problem.value(pairings)))
        weight = self.gains.weight(bound)
        if isfinite(weight) and not weight.is_integer() and not (problem.weight % 1).any():
            weight = float(floor(weight))
        return Solution(pairings, self.most, weight_bound=weight)


@compiled
def _fitting(spans: Int32, room: Int32, order: Int64) -> Mask:
    """Blocks without a full row are skipped, so a long window costs little to look through."""
    taken = np.zeros(len(spans), dtype=np.bool_)
    has_full = np.zeros(len(room) // _BLOCK + 1, dtype=np.bool_)
    for row in range(len(room)):
        has_full[row // _BLOCK] |= room[row] <= 0
    for candidate in order:
        if not taken[candidate] and _fits(spans, room, has_full, candidate):
            taken[candidate] = True
            for side in range(0, spans.shape[1], 2):
                for row in range(spans[candidate, side], spans[candidate, side + 1]):
                    room[row] -= 1
                    if room[row] == 0:
                        has_full[row // _BLOCK] = True
    return taken


@inlined
def _fits(spans: Int32, room: Int32, has_full: Mask, candidate: int) -> bool:
    for side in range(0, spans.shape[1], 2):
        row = np.int64(spans[candidate, side])
        while row < spans[candidate, side + 1]:
            if room[row] <= 0:
                return False
            row = row + 1 if has_full[row // _BLOCK] else (row | _BLOCK - 1) + 1
    return True


@compiled
def _covered(
    spans: Int32, order: Int32, limits: Int32, gains: Float64, labels: Int32, count: int
) -> Float64:
    """Price the rows so that every span pays its gain, each at its last row. Total the prices.

    `order` is by end. Where the limits are 1, that is the optimum of each resource on its own.
    `paid` sums the prices from the first row of the present component's run of rows.
    """
    totals, paid = np.zeros(count), np.zeros(len(limits) + 1)
    sides, reached, label, first = len(spans) // max(len(gains), 1), 0, -1, 0
    for span in order:
        begin, end, candidate = spans[span, 0], spans[span, 1], span // sides
        if begin == end:
            totals[labels[candidate]] += gains[candidate]
            continue
        if labels[candidate] != label:  # So that no component's prices blur those of another.
            label, first, paid[reached] = labels[candidate], reached, 0.0
        while reached < end:
            paid[reached + 1] = paid[reached]
            reached += 1
        lacking = max(gains[candidate] - (paid[end] - paid[max(begin, first)]), 0.0)
        paid[end] += lacking
        totals[label] += lacking * limits[end - 1]
    return totals
