from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from tempomatch_core.model.line_graph import adjacency, conflicts, count_conflicts
from tests.support.problems import conflict, problem_of, random_problem, triples_of


def conflicts_by_definition(problem):
    pairs = combinations(enumerate(triples_of(problem)), 2)
    return [(i, j) for (i, one), (j, other) in pairs if conflict(one, other, problem.delta)]


def test_every_form_of_the_line_graph_follows_the_definition():
    for seed in range(200):
        problem = random_problem(seed, most=60)
        expected = conflicts_by_definition(problem)
        assert count_conflicts(problem) == len(expected)
        assert list(zip(*conflicts(problem), strict=True)) == expected
        offsets, neighbours = adjacency(problem)
        rows = np.repeat(np.arange(len(problem)), np.diff(offsets))
        both_ways = sorted(expected + [(j, i) for i, j in expected])
        assert list(zip(rows, neighbours, strict=True)) == both_ways


def test_no_candidates_make_an_empty_graph():
    problem = problem_of([])
    assert count_conflicts(problem) == len(conflicts(problem)[0]) == 0
    assert adjacency(problem)[0].tolist() == [0]


@pytest.mark.parametrize(("delta", "count"), [(2, 1), (2**62 + 1, 2), (2**63 - 1, 3)])
def test_huge_slots_and_deltas_do_not_overflow(delta, count):
    problem = problem_of([(0, 1, 2**62 - 2), (0, 2, 2**63 - 2), (0, 3, 2**63 - 1)])
    assert count_conflicts(replace(problem, delta=delta)) == count


def test_five_billion_conflicts_are_counted_without_being_built():
    leaves = 100_000
    star = problem_of([(0, leaf, 0) for leaf in range(1, leaves + 1)])
    assert count_conflicts(star) == leaves * (leaves - 1) // 2
