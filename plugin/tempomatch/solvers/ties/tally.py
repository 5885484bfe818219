"""`planned` and `prefer` as one cost, which can be kept up a pairing at a time."""

from typing import NamedTuple

import numpy as np

from tempomatch.solvers.packing import Packing
from tempomatch_core.arrays import Float64, Int32, Int64
from tempomatch_core.jit import inlined
from tempomatch_core.model.problem import Problem
from tempomatch_core.model.resources import holds, pair_numbers
from tempomatch_core.model.rules import ENDLESS
from tempomatch_core.ranges import concatenated_ranges


class Tally(NamedTuple):
    """Candidate c counts towards each of `keys[c]`, and covers two ranges of cells, `cells[c]`.

    The cost is `if_empty` for each count of 0, plus `squares` times the squared counts, plus 1 for
    each run of covered cells, less the `bonus` of each pairing. Each amount outweighs all that can
    be lost on the aims after it, so the least cost is the best by the order of the aims.

    | aim     | keys     | cost                                           |
    | ------- | -------- | ---------------------------------------------- |
    | planned |          | a bonus                                        |
    | variety | pairs    | those that are empty                           |
    | fair    | vertices | those that are empty, and the squares          |
    | compact | vertices | those that are empty, and the runs of the time |

    A cell is a stretch of the time of `vertex[cell]`, and each vertex's last cell is never covered.
    `counts` and `cover` begin with the kept pairings. `rise[0]` follows the cost as they change.
    """

    keys: Int32
    cells: Int32
    vertex: Int64
    bonus: Float64
    counts: Int64
    cover: Int64
    rise: Float64
    if_empty: float
    squares: float

    @classmethod
    def of(cls, packing: Packing) -> "Tally":
        prefer, count = packing.problem.prefer, len(packing)
        everyone = packing.problem.subset(packing.members).with_kept()
        keys, (cells, vertex) = _keys(everyone), _cells(everyone)
        counts, cover = np.zeros(keys.max(initial=-1) + 1, np.int64), np.zeros_like(vertex)
        bonus, squares = np.zeros(len(keys)), float(prefer == "fair")
        tally = cls(keys, cells, vertex, bonus, counts, cover, np.zeros(1), 1.0, squares)
        tally = tally.after(np.arange(count, len(keys)))
        tally = tally._replace(keys=keys[:count], cells=cells[:count])
        # No two matchings differ by as much in their squares, or else in their whole measure.
        ends = 2 * packing.most
        spread = 2.0 * ends + 1
        if prefer == "fair":
            spread = 1.0 + ends * int((2 * tally.counts + tally.reach(packing.most)).max())
            tally = tally._replace(if_empty=spread)
            spread *= min(ends, len(counts)) + 1
        return tally._replace(bonus=np.where(packing.planned, spread if prefer else 1.0, 0.0))

    def after(self, chosen: Int64) -> "Tally":
        """A copy with these pairings counted."""
        begins, ends = (
            np.bincount(self.cells[chosen, at::2].ravel(), minlength=len(self.cover))
            for at in (0, 1)
        )
        counts = self.counts + np.bincount(self.keys[chosen].ravel(), minlength=len(self.counts))
        cover = self.cover + np.cumsum(begins - ends)
        return self._replace(counts=counts, cover=cover, rise=np.zeros(1))

    def runs(self) -> Int64:
        """The runs of covered cells at each vertex."""
        begins = np.diff(np.sign(self.cover), prepend=0) > 0
        return np.bincount(self.vertex[begins], minlength=len(self.counts))

    def cost(self, chosen: Int64) -> float:
        now = self.after(chosen)
        of_keys = self.if_empty * (now.counts == 0).sum() + self.squares * (now.counts @ now.counts)
        return float(of_keys + now.runs().sum() - self.bonus[chosen].sum())

    def reach(self, most: int) -> Int64:
        """How much a matching of at most `most` pairings could add to each count."""
        return np.minimum(np.bincount(self.keys.ravel(), minlength=len(self.counts)), most)

    def increments(self, most: int) -> tuple[Int64, Int64]:
        """Each step that a count could take: its key, and the count before it."""
        reach = self.reach(most)
        return np.repeat(np.arange(len(reach)), reach), concatenated_ranges(self.counts, reach)

    def least_measure(self, least: int, most: int) -> float:
        """A cost, without the bonuses, that no matching of `least` to `most` pairings is below."""
        if self.cells.any():
            return float(len(self.counts))  # Each vertex is empty, or has a run.
        _, before = self.increments(most)
        steps = np.sort(self.squares * (2 * before + 1) - self.if_empty * (before == 0))
        sides = self.keys.shape[1]
        taken = np.clip(np.count_nonzero(steps < 0), sides * least, sides * most)
        return self.cost(np.arange(0)) + float(steps[:taken].sum())


@inlined
def count(tally: Tally, stress: Float64, candidate: int, sign: int) -> float:
    """Count a pairing in, or with a `sign` of -1 out.

    Returns by how much the cost would rise if each key's part of it were multiplied by its stress.
    """
    keys, cells, counts, cover = tally.keys, tally.cells, tally.counts, tally.cover
    true = felt = -tally.bonus[candidate]
    for side in range(keys.shape[1]):
        key = keys[candidate, side]
        without = counts[key] - (sign < 0)
        rise = tally.squares * (2 * without + 1) - tally.if_empty * (without == 0)
        counts[key] += sign
        for cell in range(cells[candidate, 2 * side], cells[candidate, 2 * side + 1]):
            if cover[cell] == (sign < 0):
                rise += 1 - np.int64(cover[cell - 1] > 0) - np.int64(cover[cell + 1] > 0)
            cover[cell] += sign
        true, felt = true + rise, felt + rise * stress[key]
    tally.rise[0] += sign * true
    return sign * felt


def _keys(everyone: Problem) -> Int32:
    if everyone.prefer == "variety":
        return pair_numbers(everyone).reshape(-1, 1)
    ends = np.column_stack([everyone.source, everyone.target])
    return ends if everyone.prefer else ends[:, :0].copy()


def _cells(everyone: Problem) -> tuple[Int32, Int64]:
    if everyone.prefer != "compact":
        return np.zeros((len(everyone), 4), dtype=np.int32), np.zeros(1, dtype=np.int64)
    since = everyone.start - everyone.start.min()
    until = since + np.minimum(holds(everyone), ENDLESS - since)
    times = np.unique(np.column_stack([since, until[0], since, until[1]]), return_inverse=True)[1]
    vertices = np.column_stack([everyone.source, everyone.target]).repeat(2, axis=1)
    points = vertices.astype(np.int64) << 32 | times.reshape(-1, 4)
    points, cells = np.unique(points, return_inverse=True)
    return cells.reshape(-1, 4).astype(np.int32), points >> 32
