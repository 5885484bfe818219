import numpy as np
import pytest

from tempomatch.generators.unit_balls import density_of, unit_balls
from tempomatch_core.options.generators import UnitBallOptions


def motion(**options):
    return unit_balls(UnitBallOptions.parse(options))


@pytest.mark.parametrize(
    ("dimension", "velocity", "density", "gamma"), [(1, 5, 5, 2), (2, 2, 4, 2), (3, 0.2, 9, 4)]
)
def test_the_stream_has_the_dimension_velocity_and_density_asked_for(
    dimension, velocity, density, gamma
):
    balls = motion(dimension=dimension, velocity=velocity, density=density, gamma=gamma)
    assert balls.points.shape == (100, 60, dimension)
    assert 0.95 * velocity < balls.rows().velocity() <= velocity
    assert density_of(balls, gamma) == density


def test_a_density_out_of_reach_gives_the_nearest_below_it():
    assert density_of(motion(vertices=3, density=9), 2) == 3


def test_the_seed_decides_the_stream():
    assert np.array_equal(motion(seed=1).points, motion(seed=1).points)
    assert not np.array_equal(motion(seed=1).points, motion(seed=2).points)
