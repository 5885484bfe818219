"""Normalized centres and density: the geometry of the candidates of a unit ball stream.

References
----------
Picavet, Nguyen, Bui-Xuan. Temporal Matching on Geometric Graph Data. CIAC 2021. Section 3.
"""

import numpy as np

from tempomatch_core.arrays import Float64, Int64
from tempomatch_core.model.positions import Positions
from tempomatch_core.model.problem import Problem
from tempomatch_core.ranges import concatenated_ranges

_BATCH = 50_000


def normalized_centres(problem: Problem, positions: Positions) -> Float64:
    """Each candidate's midpoint at its start, scaled so that conflicts are at most 1 apart.

    The unit is `1 + (delta - 1) * velocity` radii: each midpoint is within half a radius of the
    shared vertex, which has at most `delta - 1` slots to move in between (Proposition 1).
    """
    ends = (positions.at(end, problem.start) for end in (problem.source, problem.target))
    unit = positions.radius * (1 + (problem.delta - 1) * positions.velocity())
    return np.add(*ends) / (2 * unit)


def density(start: Int64, centres: Float64) -> int:
    """The most candidates that start in one slot and have their centres in one closed unit cube.

    With centres of no dimension this is the thickness: the most that start in one slot.
    """
    _, group, sizes = np.unique(start, return_inverse=True, return_counts=True)
    if not centres.size:
        return int(sizes.max(initial=0))
    return _fullest_cube(group, centres, 0)


def _fullest_cube(group: Int64, points: Float64, best: int) -> int:
    """The most points of one group in a unit cube, or `best` if that is more.

    Some fullest cube has a point, its anchor, on its lower face along the first axis. The points
    near each anchor are a group of the same problem without that axis. Anchors are tried from the
    most promising down, and only while they could beat the best.
    """
    # NumPy orders complex numbers by real part and then by imaginary part.
    keys = group + 1j * points[:, 0]
    order = np.argsort(keys, kind="stable")
    keys, rest = keys[order], points[order, 1:]
    counts = np.searchsorted(keys, keys + 1j, side="right") - np.arange(len(keys))
    if not rest.size:
        return int(counts.max(initial=best))
    anchors = np.argsort(-counts, kind="stable")
    while len(anchors) and counts[anchors[0]] > best:
        batch, anchors = np.split(anchors, [_BATCH // counts[anchors[0]] + 1])
        members = concatenated_ranges(batch, counts[batch])
        owner = np.repeat(np.arange(len(batch)), counts[batch])
        near = (np.abs(rest[members] - rest[batch[owner]]) <= 1).all(axis=1)
        near &= np.bincount(owner[near], minlength=len(batch))[owner] > best
        best = _fullest_cube(owner[near], rest[members[near]], best)
    return best
