"""A problem with all its weights and rules in one form: gains, and rows with limits."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import floor, inf, isfinite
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
            lightness = -self.gains.values
            if self.gains.is_whole and lightness.min(initial=0) > -(2**15):
                lightness = lightness.astype(np.int16)  # NumPy sorts these in linear time.
            orders.append(np.argsort(lightness, kind="stable"))
        if self.problem.planned is not None:
            yield np.concatenate([orders[-1][self.planned[orders[-1]]], orders[-1]])
        yield from orders

    def filled(self, *orders: Int64) -> Int64:
        """Take each candidate of the orders that still fits, and then whatever else does."""
        room, taken = self.rows.limits.copy(), np.zeros(len(self), dtype=np.bool_)
        for order in (*orders, np.arange(len(self))):
            _fit(self.rows.spans.take(order, axis=0), order, room, taken)
        return np.flatnonzero(taken)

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
        """A gain that no matching exceeds: by its `bounds`, or by its `most` heaviest pairings."""
        bound, gains = self.bounds(np.zeros(len(self), np.int32), 1)[0], self.gains.values
        if gains.min(initial=inf) >= gains.max(initial=0):
            return min(bound, self.most * gains.max(initial=0))
        choices, widths = [gains], self.rows.widths
        for side in np.flatnonzero(widths.max(axis=0) == 1):
            # As with requests, no candidate is in two of these rows: each row offers its heaviest.
            is_inside, heaviest = widths[:, side] == 1, np.zeros(self.rows.count)
            np.maximum.at(heaviest, self.rows.spans[is_inside, 2 * side], gains[is_inside])
            offers = np.repeat(heaviest[heaviest > 0], self.rows.limits[heaviest > 0])
            choices.append(np.concatenate([offers, gains[~is_inside]]))
        return min(bound, *(float(np.sort(one)[-self.most :].sum()) for one in choices))

    def bounds(self, labels: Int32, count: int) -> Float64:
        """For each component, the least that the rows of any one kind of resource allow."""
        rows, best = self.rows, np.bincount(labels, self.gains.values, count).astype(np.float64)
        for first, sides in self._sides():
            spans = np.ascontiguousarray(rows.spans[:, 2 * first : 2 * (first + sides)])
            spans = spans.reshape(-1, 2)
            order = grouped(spans[:, 1].copy(), np.arange(len(spans)), rows.count + 1)
            spans, candidates = spans.take(order, axis=0), order // sides
            gains, own = self.gains.values[candidates], labels[candidates]
            np.minimum(best, _covered(spans, rows.limits, gains, own, count) / sides, out=best)
        return best

    def _sides(self) -> Iterator[tuple[int, int]]:
        """The first side and the number of sides of each kind. With two camps, each is a kind."""
        problem, first = self.problem, 0
        has_camps = not np.isin(problem.source, problem.target, kind="table").any()
        for sides in self.rows.kinds:
            yield from (
                [(first, 1), (first + 1, 1)] if has_camps and sides == 2 else [(first, sides)]
            )
            first += sides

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
def _fit(spans: Int32, order: Int64, room: Int32, taken: Mask) -> None:
    """`spans` are those of `order`. Blocks with no full row are skipped, for long windows' sake."""
    has_full = np.zeros(len(room) // _BLOCK + 1, dtype=np.bool_)
    for row in range(len(room)):
        has_full[row // _BLOCK] |= room[row] <= 0
    for at, candidate in enumerate(order):
        if not taken[candidate] and _fits(spans, room, has_full, at):
            taken[candidate] = True
            for side in range(0, spans.shape[1], 2):
                for row in range(spans[at, side], spans[at, side + 1]):
                    room[row] -= 1
                    if room[row] == 0:
                        has_full[row // _BLOCK] = True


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
def _covered(spans: Int32, limits: Int32, gains: Float64, labels: Int32, count: int) -> Float64:
    """Price the rows so that every span pays its gain, each at its last row. Total the prices.

    Spans come by their ends. With limits of 1, that is the optimum of each resource on its own.
    `paid` sums the prices from the first row of the present component's run of rows.
    """
    totals, paid = np.zeros(count), np.zeros(len(limits) + 1)
    reached, label, first = 0, -1, 0
    for span, gain in enumerate(gains):
        begin, end = spans[span, 0], spans[span, 1]
        if begin == end:
            totals[labels[span]] += gain
            continue
        if labels[span] != label:  # So that no component's prices blur those of another.
            label, first, paid[reached] = labels[span], reached, 0.0
        while reached < end:
            paid[reached + 1] = paid[reached]
            reached += 1
        lacking = max(gain - (paid[end] - paid[max(begin, first)]), 0.0)
        paid[end] += lacking
        totals[label] += lacking * limits[end - 1]
    return totals
