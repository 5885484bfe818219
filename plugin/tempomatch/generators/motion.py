"""Points that move in a box: what the particle and unit ball generators share."""

from dataclasses import dataclass

import numpy as np

from tempomatch_core.arrays import Float64, Int32
from tempomatch_core.model.positions import Positions, close_pairs
from tempomatch_core.model.stream import TimedEdges


@dataclass(frozen=True, eq=False)
class Motion:
    """`points[slot, point, axis]`, between 0 and `side`, and the vertex that each point belongs to.

    Two vertices are linked in a slot where they have points within `radius` of each other.
    """

    points: Float64
    vertex: Int32
    radius: float
    side: float

    def edges(self) -> TimedEdges:
        """The link stream, with slots counted from 0."""
        rows = self.rows()
        one, other = close_pairs(rows.slot, rows.point, self.radius)
        source, target = self.vertex[rows.vertex[one]], self.vertex[rows.vertex[other]]
        return TimedEdges.of(source, target, rows.slot[one], int(self.vertex.max()) + 1)

    def rows(self) -> Positions:
        """The positions, with each point as a vertex of its own."""
        slots, count, dimension = self.points.shape
        return Positions(
            np.repeat(np.arange(count, dtype=np.int32), slots),
            np.tile(np.arange(slots), count),
            self.points.swapaxes(0, 1).reshape(-1, dimension),
            self.radius,
        )


def random_vectors(rng: np.random.Generator, shape: tuple[int, ...], longest: float) -> Float64:
    """Vectors along the last axis, drawn evenly from the ball of radius `longest`."""
    directions = rng.standard_normal(shape)
    lengths = longest * rng.random((*shape[:-1], 1)) ** (1 / shape[-1])
    return directions * lengths / np.linalg.norm(directions, axis=-1, keepdims=True)


def bounced(paths: Float64, side: float) -> Float64:
    """Fold paths through open space into a box, as if they bounced off its walls.

    Folding never makes a step longer.
    """
    return side - np.abs(paths % (2 * side) - side)
