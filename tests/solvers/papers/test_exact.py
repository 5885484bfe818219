"""What fpt-size, fpt-matching and dp-vertices have in common: exactness, and the budget."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import tempomatch as tm
from tempomatch.solvers.greedy import greedy
from tempomatch.solvers.papers.piecewise import STOPPED
from tempomatch.solvers.search import Monitor, Search
from tempomatch.solvers.table import algorithm_named
from tempomatch_core.options import SolverOptions
from tests.support.data import data_file
from tests.support.hubs import random_hub_problem
from tests.support.problems import (
    assert_matching,
    brute_force,
    problem_of,
    random_problem,
    random_triples,
    search,
)

pytestmark = pytest.mark.parametrize("name", ["fpt-size", "fpt-matching", "dp-vertices"])


def solve(name, problem, **options):
    solution = algorithm_named(name).solve(problem, search(**{"time_limit": 600} | options))
    assert_matching(problem, solution)
    return solution


@cache
def solved(make, seed):
    problem = make(seed)
    return problem, brute_force(problem)


@cache
def hard_problem():
    return problem_of(random_triples(np.random.default_rng(0), 60, 40, 0.03), delta=4)


@pytest.mark.parametrize(("make", "count"), [(random_problem, 400), (random_hub_problem, 100)])
def test_it_equals_brute_force(name, make, count):
    for seed in range(count):
        problem, optimum = solved(make, seed)
        solution = solve(name, problem)
        assert (solution.size, solution.upper_bound) == (optimum, optimum), seed


def test_it_agrees_with_the_others_on_streams_too_long_for_brute_force(name):
    rival = "fpt-matching" if name == "dp-vertices" else "dp-vertices"
    for seed in range(20):
        triples = random_triples(np.random.default_rng(seed), 6, 30, 0.15)
        problem = problem_of(triples, delta=2 + seed % 3)
        assert solve(name, problem).size == solve(rival, problem).size


@pytest.mark.parametrize("first", [-(2**63), 2**62, 2**63 - 1 - 12 * 2**57])
def test_huge_times_and_a_huge_delta_change_nothing(name, first):
    for seed in range(40):
        problem, optimum = solved(random_problem, seed)
        far = replace(problem, start=problem.start * 2**57 + first, delta=problem.delta * 2**57)
        assert solve(name, far).size == optimum


def test_the_largest_delta_leaves_a_static_matching(name):
    path = problem_of([(1, 2, 0), (0, 1, 2**61), (2, 3, 2**62)], delta=2**63 - 1)
    assert solve(name, path).chosen.tolist() == [1, 2]


def test_no_candidate_is_an_optimal_empty_answer(name):
    assert solve(name, problem_of([], delta=2)).upper_bound == 0


def test_many_small_components_fit_a_small_budget(name):
    paths = [(4 * i + u, 4 * i + u + 1, u != 1) for i in range(200) for u in range(3)]
    assert solve(name, problem_of(paths, delta=2), max_states=20).size == 400


@pytest.mark.parametrize(
    ("limit", "flag"),
    [
        ({"max_states": 100}, "raise max_states"),
        ({"time_limit": 0.02, "max_states": 10**9}, "raise time_limit"),
        ({"work_limit": 0.01}, "raise work_limit"),
    ],
)
def test_past_its_budget_it_names_auto_and_the_limit(name, limit, flag):
    with pytest.raises(tm.LimitError, match=f"{name} is past its budget.*auto.*{flag}"):
        solve(name, hard_problem(), **limit)


def test_stopped_in_the_middle_it_returns_the_best_so_far(name):
    class SetAtTheTenthLook:
        looks = 0

        def is_set(self):
            self.looks += 1
            return self.looks >= 10

    problem, monitor = hard_problem(), Monitor(stop=SetAtTheTenthLook())
    options = SolverOptions.parse({"time_limit": 600})
    solution = algorithm_named(name).solve(problem, Search(options, monitor))
    assert_matching(problem, solution)
    assert greedy(problem).size <= solution.size < solution.upper_bound
    assert solution.notes == (STOPPED,)


def test_it_refuses_rollernet(name):
    rollernet = tm.read(data_file("rollernet.dyn.gz"), columns="source,target,time")
    with pytest.raises(tm.LimitError, match="auto"):
        tm.match(rollernet, gamma=2, resolution=60, algorithm=name, time_limit=0.3)
