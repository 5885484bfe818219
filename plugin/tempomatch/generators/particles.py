"""Groups of particles under friction and wind."""

import numpy as np

from tempomatch.generators.motion import Motion, bounced, random_vectors
from tempomatch_core.options.generators import ParticleOptions


def particles(options: ParticleOptions) -> Motion:
    """Move particles in a square. Each group of particles is one vertex.

    In each slot a particle keeps a fraction of its velocity, gets a random push, and is slowed to
    the top speed. The paper leaves the edge of the space open; here particles bounce off it.

    References
    ----------
    Baste, Bui-Xuan, Roux. Temporal Matching. Theoretical Computer Science, 2020. Section 5.1.
    """
    rng = np.random.default_rng(options.seed)
    shape = (options.particles, 2)
    paths = np.empty((options.slots, *shape))
    paths[0] = rng.uniform(0, options.side, shape)
    velocity = random_vectors(rng, shape, options.speed)
    for slot in range(1, options.slots):
        velocity = (1 - options.friction) * velocity + random_vectors(rng, shape, options.wind)
        speed = np.linalg.norm(velocity, axis=1)
        too_fast = speed > options.speed
        velocity[too_fast] *= options.speed / speed[too_fast, np.newaxis]
        paths[slot] = paths[slot - 1] + velocity
    group = np.arange(options.particles, dtype=np.int32) % (options.groups or options.particles)
    return Motion(bounced(paths, options.side), group, options.radius, options.side)
