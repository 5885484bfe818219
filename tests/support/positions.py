"""Small unit ball streams in which vertices come and go."""

from dataclasses import replace

import numpy as np

from tempomatch_core.model.candidates import candidates
from tempomatch_core.model.positions import Positions


def random_positions(rng, vertices, slots, sides, step=0.2, radius=1.0):
    homes = rng.random((vertices, 1, len(sides))) * sides
    points = homes + rng.uniform(-step, step, (vertices, slots, len(sides))).cumsum(axis=1)
    vertex, slot = np.nonzero(rng.random((vertices, slots)) < 0.85)
    return Positions.of(vertex.astype(np.int32), slot, points[vertex, slot] * radius, radius)


def problem_at(positions, gamma, delta=None):
    edges = positions.edges(int(positions.vertex.max()) + 1)
    return replace(candidates(edges, gamma, delta or gamma), positions=positions)
