from dataclasses import replace

import numpy as np
import pytest

from tempomatch.solvers.greedy import bottom_vertices, greedy
from tempomatch_core.model.rules import Rules
from tests.support.problems import (
    RULES,
    assert_matching,
    assert_sound,
    brute_force,
    problem_of,
    random_problem,
    ruled_problem,
    triples_of,
)


def test_greedy_finds_at_least_half_of_the_optimum():
    for problem in map(random_problem, range(300)):
        solution = greedy(problem)
        assert_matching(problem, solution)
        assert brute_force(problem) <= solution.upper_bound <= 2 * solution.size


def test_the_factor_of_two_is_reached_on_a_path():
    problem = problem_of([(1, 2, 0), (0, 1, 1), (2, 3, 1)], delta=2)
    assert (greedy(problem).size, brute_force(problem)) == (1, 2)


def test_every_candidate_contains_a_bottom_vertex():
    for problem in map(random_problem, range(100)):
        bottoms = list(zip(*bottom_vertices(problem, greedy(problem).chosen), strict=True))
        for *pair, start in triples_of(problem):
            assert any(v in pair and 0 <= slot - start < problem.delta for v, slot in bottoms)


@pytest.mark.parametrize("rules", [None, *([rule] for rule in RULES)], ids=str)
def test_greedy_keeps_the_rules_and_its_bounds_hold(rules):
    for seed in range(21 if rules else 100):
        problem = ruled_problem(seed, rules, most=11)
        assert_sound(problem, greedy(problem))


@pytest.mark.parametrize(("weights", "chosen"), [([1, 5, 1], [1]), ([3, 4, 3], [0, 2])])
def test_with_weights_greedy_is_the_better_of_earliest_and_heaviest_first(weights, chosen):
    problem = problem_of([(0, 1, 0), (1, 2, 1), (2, 3, 2)], delta=2)
    assert greedy(replace(problem, weight=np.array(weights, float))).chosen.tolist() == chosen


def test_the_bound_of_greedy_counts_each_request_once_and_only_as_many_as_fit():
    problem = problem_of([(2 * wish, 2 * wish + 1, slot) for wish in range(5) for slot in (0, 1)])
    wish, rules = problem.source // 2, replace(Rules.plain(10), at_once=1)
    problem = replace(problem, request=wish, weight=wish + 1.0, rules=rules)
    assert greedy(problem).weight_bound == 5 + 4


def test_the_smaller_of_two_camps_bounds_the_pairings():
    problem = problem_of([(0, mentee, slot) for mentee in range(1, 9) for slot in range(3)])
    assert greedy(replace(problem, weight=np.arange(24.0))).upper_bound == 3
