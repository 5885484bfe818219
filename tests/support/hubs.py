"""Problems in which every edge touches a hub: the ones that kernels really shrink."""

import numpy as np

from tests.support.problems import problem_of


def hub_triples(rng, hubs, vertices, slots, density):
    """Each hub is linked to each other vertex, in each slot, with the probability `density`."""
    hub, other, slot = np.nonzero(rng.random((hubs, vertices, slots)) < density)
    names = rng.permutation(vertices)
    return np.column_stack([names[hub], names[other], slot])


def random_hub_problem(seed):
    """A problem of either model that brute force solves, though its hubs have many partners."""
    rng = np.random.default_rng(seed)
    gamma = int(rng.choice([1, 1, 2]))
    delta = gamma + int(rng.integers(0, 3))
    hubs, vertices, slots = int(rng.integers(1, 3)), int(rng.integers(8, 17)), gamma + seed % 3
    triples = hub_triples(rng, hubs, vertices, slots, rng.uniform(0.4, 1) ** (1 / gamma))
    # A few edges that avoid the hubs, so that partners are wanted elsewhere too.
    others = np.column_stack([rng.integers(vertices, size=(2, 2)), rng.integers(slots, size=2)])
    return problem_of(np.concatenate([triples, others]), gamma, delta)
