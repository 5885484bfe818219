from itertools import combinations

import numpy as np
import pytest

from tempomatch.errors import InputError
from tempomatch.generators.particles import particles
from tempomatch_core.options.generators import ParticleOptions


def motion(**options):
    return particles(ParticleOptions.parse(options))


def steps(**options):
    return np.linalg.norm(np.diff(motion(**options).points, axis=0), axis=2)


def test_the_seed_decides_the_stream():
    assert np.array_equal(motion(seed=1).points, motion(seed=1).points)
    assert not np.array_equal(motion(seed=1).points, motion(seed=2).points)


def test_particles_stay_in_the_square_and_reach_but_never_pass_the_top_speed():
    points = motion(side=10, speed=2, wind=5).points
    assert 0 <= points.min() < points.max() <= 10
    assert steps(side=10, speed=2, wind=5).max() == pytest.approx(2)


def test_friction_takes_its_share_and_only_wind_keeps_particles_moving():
    calm = steps(side=1e6, wind=0, friction=0.25, slots=5)
    assert calm[1:] == pytest.approx(0.75 * calm[:-1])
    assert steps(wind=0, friction=1).max() == 0 < steps(wind=1, friction=1).min()


def test_two_groups_are_linked_where_any_of_their_particles_are_in_range():
    swarm = motion(particles=14, groups=4, slots=10, radius=15)
    assert sorted(np.bincount(swarm.vertex)) == [3, 3, 4, 4]
    expected = {
        (*sorted(swarm.vertex[[a, b]]), slot)
        for slot, points in enumerate(swarm.points)
        for a, b in combinations(range(14), 2)
        if swarm.vertex[a] != swarm.vertex[b] and np.linalg.norm(points[a] - points[b]) <= 15
    }
    edges = swarm.edges()
    assert 0 < len(expected) < 60
    assert set(zip(edges.source, edges.target, edges.slot, strict=True)) == expected


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"particles": 3, "groups": 4}, "each group needs a particle"),
        ({"friction": 2}, "friction must be less than or equal to 1"),
        ({"slots": 10**9}, "Choose fewer points or fewer slots"),
    ],
)
def test_impossible_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        motion(**options)
