from itertools import combinations

import numpy as np
from scipy.sparse.csgraph import connected_components

from tempomatch_core.model.components import component_labels
from tempomatch_core.model.rows import Rows
from tests.support.problems import conflict, random_problem, triples_of


def test_two_candidates_share_a_row_exactly_when_they_conflict():
    for problem in map(random_problem, range(200)):
        rows, triples = Rows.of(problem), triples_of(problem)
        offsets, numbers = rows.by_candidate()
        rows_of = [set(part) for part in np.split(numbers, offsets[1:-1])]
        assert len(numbers) == rows.entries()
        for a, b in combinations(range(len(problem)), 2):
            assert bool(rows_of[a] & rows_of[b]) == conflict(triples[a], triples[b], problem.delta)


def test_components_are_those_of_the_conflicts():
    for problem in filter(len, map(random_problem, range(200))):
        triples = triples_of(problem)
        conflicts = np.array([[conflict(a, b, problem.delta) for b in triples] for a in triples])
        assert component_labels(problem).tolist() == connected_components(conflicts)[1].tolist()
