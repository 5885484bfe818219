from itertools import product

import numpy as np
import pytest

from tempomatch_core.model import geometry
from tempomatch_core.model.geometry import density, normalized_centres
from tempomatch_core.model.line_graph import conflicts
from tempomatch_core.model.positions import Positions
from tests.support.positions import problem_at, random_positions


def density_by_procedure_1(start, centres):
    return max(
        np.bincount(start[((centres >= low) & (centres <= np.add(low, 1))).all(axis=1)]).max(
            initial=0
        )
        for low in product(*centres.T)
    )


@pytest.mark.parametrize("dimension", [0, 1, 2, 3])
def test_density_is_that_of_the_papers_procedure(dimension, monkeypatch):
    monkeypatch.setattr(geometry, "_BATCH", 10)
    for seed in range(20):
        rng = np.random.default_rng(seed)
        start, centres = rng.integers(0, 2, 12), rng.integers(-5, 6, (12, dimension)) / 4
        assert density(start, centres) == density_by_procedure_1(start, centres)


@pytest.mark.parametrize(("gamma", "delta"), [(1, 1), (3, 3), (1, 4), (2, 5)])
def test_conflicting_candidates_have_centres_at_most_1_apart(gamma, delta):
    positions = random_positions(np.random.default_rng(delta), 30, 15, [5, 5], radius=3.0)
    problem = problem_at(positions, gamma, delta)
    centres, (first, second) = normalized_centres(problem, positions), conflicts(problem)
    assert 0.4 < np.linalg.norm(centres[first] - centres[second], axis=1).max() <= 1


def test_a_centre_is_the_midpoint_over_one_plus_the_distance_travelled():
    points = np.array([[10.0], [14.0], [12.0], [14.0]])
    positions = Positions.of(np.int32([0, 0, 1, 1]), np.array([0, 1, 0, 1]), points, 2.0)
    assert normalized_centres(problem_at(positions, 2), positions).tolist() == [[11 / 2 / (1 + 2)]]
