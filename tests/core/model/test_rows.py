from itertools import combinations

import numpy as np
from scipy.sparse.csgraph import connected_components

from tempomatch_core.model.components import component_labels, renumbered
from tempomatch_core.model.rows import Rows
from tests.support.problems import (
    all_matchings,
    conflict,
    random_problem,
    ruled_problem,
    triples_of,
)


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


def fitting(rows):
    """Every set of candidates that keeps to the limits."""
    offsets, numbers = rows.by_candidate()
    count = len(rows.spans)
    matrix = np.zeros((count, rows.count), dtype=int)
    matrix[np.repeat(np.arange(count), np.diff(offsets)), numbers] = 1
    sets = np.arange(2**count)[:, None] >> np.arange(count) & 1
    return sorted(
        np.flatnonzero(one).tolist() for one in sets[(sets @ matrix <= rows.limits).all(1)]
    )


def test_the_sets_that_keep_to_the_limits_are_the_matchings():
    for seed in range(200):
        problem = ruled_problem(seed, most=9)
        assert fitting(Rows.of(problem)) == sorted(all_matchings(problem))
        assert fitting(Rows.of(renumbered(problem))) == fitting(Rows.of(problem))


def test_a_subset_of_the_rows_allows_what_fits_beside_the_fixed_pairings():
    for seed in range(150):
        rows, rng = Rows.of(ruled_problem(seed, most=10)), np.random.default_rng(seed)
        matchings = fitting(rows)
        fixed = matchings[rng.integers(len(matchings))][:2]
        others = np.setdiff1d(np.flatnonzero(rng.random(len(rows.spans)) < 0.8), fixed)
        part = rows.subset(others, np.array(fixed, dtype=np.int64))
        assert sorted(sorted([*others[one], *fixed]) for one in fitting(part)) == [
            one for one in matchings if set(fixed) <= set(one) <= {*fixed, *others}
        ]


def test_under_rules_components_are_those_of_the_shared_rows():
    for seed in range(200):
        problem = ruled_problem(seed)
        offsets, numbers = Rows.of(problem).by_candidate()
        rows_of = [set(part) for part in np.split(numbers, offsets[1:-1])]
        shared = np.array([[bool(one & other) for one in rows_of] for other in rows_of])
        assert component_labels(problem).tolist() == connected_components(shared)[1].tolist()
