"""Positions in slots, and the unit ball stream that they make."""

from dataclasses import dataclass

import numpy as np

from tempomatch_core.arrays import Array, Float64, Int32, Int64, run_starts
from tempomatch_core.errors import LimitError
from tempomatch_core.model.stream import TimedEdges

MAX_LINKS = 50_000_000


@dataclass(frozen=True, eq=False)
class Positions:
    """At most one row of `point` for each vertex and slot, sorted by vertex and slot.

    Two vertices are linked in a slot where they are at most `radius` apart.
    """

    vertex: Int32
    slot: Int64
    point: Float64
    radius: float

    @classmethod
    def of(cls, vertex: Int32, slot: Int64, point: Float64, radius: float) -> "Positions":
        """Take rows in time order, and keep each vertex's last one in each slot."""
        order = np.lexsort((slot, vertex))[::-1]
        last = order[run_starts(vertex[order]) | run_starts(slot[order])][::-1]
        return cls(vertex[last], slot[last], point[last], radius)

    def __len__(self) -> int:
        return len(self.slot)

    @property
    def dimension(self) -> int:
        return self.point.shape[1]

    def edges(self, vertex_count: int) -> TimedEdges:
        """The timed edges of the unit ball stream."""
        one, other = close_pairs(self.slot, self.point, self.radius)
        return TimedEdges.of(self.vertex[one], self.vertex[other], self.slot[one], vertex_count)

    def velocity(self) -> float:
        """The furthest that a vertex moves in one slot, in radii.

        A move across slots in which the vertex is absent is spread evenly over them.
        """
        moves = np.flatnonzero(np.diff(self.vertex) == 0)
        distance = np.linalg.norm(self.point[moves + 1] - self.point[moves], axis=1)
        return float((distance / np.diff(self.slot)[moves]).max(initial=0)) / self.radius

    def at(self, vertex: Int32, slot: Int64) -> Float64:
        """The points of these vertices in these slots, in which they must be present."""
        slots, ranks = np.unique(self.slot, return_inverse=True)
        keys = self.vertex * np.int64(len(slots)) + ranks
        wanted = vertex * np.int64(len(slots)) + np.searchsorted(slots, slot)
        return self.point[np.searchsorted(keys, wanted)]


def close_pairs(slot: Array, point: Float64, radius: float) -> tuple[Int64, Int64]:
    """The pairs of rows that are in one slot and at most `radius` apart.

    One k-d tree holds all slots, set further apart than the radius along an axis of their own,
    so the time grows with the rows and the pairs found, and not with all pairs.
    """
    from scipy.spatial import KDTree

    _, rank, sizes = np.unique(slot, return_inverse=True, return_counts=True)
    # The tree squares distances, which must neither overflow nor vanish.
    radius = min(radius, 4 * float(np.abs(point).max(initial=1)) * point.shape[1])
    spacing = max(2.0 * radius, 1e-100)
    tree = KDTree(np.column_stack([rank * spacing, point]), balanced_tree=False)
    if (sizes * (sizes - 1) // 2).sum() > MAX_LINKS:
        count = (int(tree.count_neighbors(tree, radius)) - len(slot)) // 2
        if count > MAX_LINKS:
            raise LimitError(
                f"The radius makes {count:,} links, and the limit is {MAX_LINKS:,}. "
                "Choose a smaller radius, or fewer slots."
            )
    one, other = tree.query_pairs(radius, output_type="ndarray").T
    return one, other
