"""Unit ball streams of a chosen dimension, velocity and density."""

from math import inf, sqrt

import numpy as np

from tempomatch.generators.motion import Motion, bounced, random_vectors
from tempomatch_core.errors import InputError
from tempomatch_core.model.candidates import candidates
from tempomatch_core.model.geometry import density, normalized_centres
from tempomatch_core.options.generators import UnitBallOptions

_TRIES = 40
# A box this small is inside a ball's reach, so a smaller one changes nothing.
_SMALLEST_SIDE = 0.25


def unit_balls(options: UnitBallOptions) -> Motion:
    """Let vertices walk at random in a cube, linked within a radius of 1.

    No step is longer than the velocity. The side of the cube is searched for by bisection, until
    the stream has the density asked for. Where no side gives just that, the density is lower.

    References
    ----------
    Picavet, Nguyen, Bui-Xuan. Temporal Matching on Geometric Graph Data. CIAC 2021. Section 5.
    """
    rng = np.random.default_rng(options.seed)
    shape = (options.vertices, options.dimension)
    homes = rng.random(shape)
    walks = random_vectors(rng, (options.slots, *shape), options.velocity).cumsum(axis=0)
    vertex = np.arange(options.vertices, dtype=np.int32)
    side, too_small, large_enough = 2 * options.vertices ** (1 / options.dimension), 0.0, inf
    best, best_density = None, -1
    for _ in range(_TRIES):
        motion = Motion(bounced(homes * side + walks, side), vertex, 1.0, side)
        found = density_of(motion, options.gamma)
        if best_density < found <= options.density:
            best, best_density = motion, found
        if found == options.density or side < _SMALLEST_SIDE:
            break
        if found > options.density:
            too_small, side = side, min(2 * side, sqrt(side * large_enough))
        else:
            large_enough, side = (
                side,
                max(side / 2 ** (1 / options.dimension), sqrt(side * too_small)),
            )
    if best is None:
        raise InputError(
            f"No cube keeps the density down to {options.density}. Choose a higher one."
        )
    return best


def density_of(motion: Motion, gamma: int) -> int:
    """The density of the unit ball stream, for this gamma."""
    problem = candidates(motion.edges(), gamma, gamma)
    return density(problem.start, normalized_centres(problem, motion.rows()))
