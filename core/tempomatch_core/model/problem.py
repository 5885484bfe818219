"""What every solver takes and returns."""

from dataclasses import dataclass, replace

from tempomatch_core.arrays import Array, Int32, Int64
from tempomatch_core.model.positions import Positions


@dataclass(frozen=True, eq=False)
class Problem:
    """Candidates, sorted by start, source and target, with `source < target < vertex_count`.

    Two conflict where they share a vertex and their starts are less than `delta` apart.
    Starts may be near either end of int64 but their differences never overflow,
    so compare `later - earlier` with `delta` instead of adding `delta` to a start.

    `positions` are those of the vertices, where the candidates come from a unit ball stream.
    """

    source: Int32
    target: Int32
    start: Int64
    vertex_count: int
    gamma: int
    delta: int
    positions: Positions | None = None

    def __len__(self) -> int:
        return len(self.start)

    def subset(self, which: Array | slice) -> "Problem":
        """The problem with only these candidates: a mask, a slice, or indices in rising order."""
        return replace(
            self, source=self.source[which], target=self.target[which], start=self.start[which]
        )


@dataclass(frozen=True, eq=False)
class Solution:
    """A matching, as indices of candidates in rising order, and a proved bound on the optimum.

    `notes` are sentences for the summary, such as the guarantee that holds for this run.
    """

    chosen: Int64
    upper_bound: int
    notes: tuple[str, ...] = ()

    @property
    def size(self) -> int:
        return len(self.chosen)


def relative_gap(size: int, upper_bound: int) -> float:
    """The share of the bound that the matching falls short by."""
    return (upper_bound - size) / upper_bound if upper_bound else 0.0
