"""Small problems, and answers to them worked out straight from the definitions."""

from functools import cache
from itertools import combinations

import numpy as np

from tempomatch.solvers.search import Search
from tempomatch_core.model.candidates import candidates
from tempomatch_core.model.stream import TimedEdges
from tempomatch_core.options import SolverOptions


def edges_of(triples):
    source, target, slot = np.array(triples, dtype=np.int64).reshape(-1, 3).T
    return TimedEdges.of(
        source, target, slot, max(source.max(initial=0), target.max(initial=0)) + 1
    )


def problem_of(triples, gamma=1, delta=None):
    return candidates(edges_of(triples), gamma, delta or gamma)


def search(**options):
    return Search(SolverOptions.parse(options))


def random_triples(rng, vertices, slots, density):
    pairs = combinations(range(vertices), 2)
    return [(u, v, slot) for u, v in pairs for slot in range(slots) if rng.random() < density]


def random_problem(seed, most=30):
    """A problem of either model, or of both, with at most `most` candidates."""
    rng = np.random.default_rng(seed)
    gamma = int(rng.choice([1, 1, 2, 3]))
    delta = gamma + int(rng.choice([0, 1, 2, 4] if gamma == 1 else [0, 0, 0, 2]))
    density = rng.uniform(0.1, 0.6) ** (1 / gamma)
    triples = random_triples(rng, int(rng.integers(2, 9)), int(rng.integers(1, 13)), density)
    problem = problem_of(triples, gamma, delta)
    return problem.subset(np.sort(rng.permutation(len(problem))[:most]))


def triples_of(problem):
    columns = (problem.source, problem.target, problem.start)
    return list(zip(*(column.tolist() for column in columns), strict=True))


def conflict(one, other, delta):
    return bool(set(one[:2]) & set(other[:2])) and abs(one[2] - other[2]) < delta


def brute_force(problem):
    """The optimum, by trying each candidate in and out."""
    triples = triples_of(problem)
    blocks = [
        sum(conflict(one, other, problem.delta) << index for index, other in enumerate(triples))
        for one in triples
    ]

    @cache
    def best(left):
        if not left:
            return 0
        first = (left & -left).bit_length() - 1
        return max(best(left & left - 1), 1 + best(left & ~blocks[first]))

    return best((1 << len(triples)) - 1)


def assert_matching(problem, solution):
    """The solution is a matching, in rising order, and no larger than its own bound."""
    assert (np.diff(solution.chosen) > 0).all()
    latest = {}
    for source, target, start in triples_of(problem.subset(solution.chosen)):
        for vertex in (source, target):
            assert vertex not in latest or start - latest[vertex] >= problem.delta
            latest[vertex] = start
    assert solution.size <= solution.upper_bound


def hard_triples(vertices=30, slots=100):
    """Rows that the reductions hardly shrink, and that no solver proves in a moment."""
    return random_triples(np.random.default_rng(0), vertices, slots, 2.5 / vertices)


def hard_problem(**size):
    return problem_of(hard_triples(**size), delta=4)
