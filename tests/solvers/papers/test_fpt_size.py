import numpy as np
import pytest

from tempomatch.solvers.greedy import greedy
from tempomatch.solvers.papers.fpt_size import fpt_size
from tempomatch.solvers.table import algorithm_named
from tests.support.hubs import hub_triples
from tests.support.problems import assert_matching, brute_force, problem_of, random_problem, search


def test_it_decides_every_k():
    for seed in range(150):
        problem = random_problem(seed)
        optimum = brute_force(problem)
        for k in range(1, optimum + 3):
            solution = fpt_size(problem, search(k=k))
            assert_matching(problem, solution)
            assert solution.upper_bound >= optimum
            if k <= optimum:
                assert solution.size >= k
                assert solution.notes == (f"Yes: there is a matching of size k = {k}.",)
            else:
                assert solution.upper_bound < k
                assert solution.notes == (f"No: there is no matching of size k = {k}.",)


def test_it_finishes_on_two_hubs_among_a_thousand_vertices():
    problem = problem_of(hub_triples(np.random.default_rng(0), 2, 1000, 500, 0.1), delta=2)
    solution = fpt_size(problem, search(k=6))
    assert_matching(problem, solution)
    assert solution.size >= 6


@pytest.mark.parametrize(("k", "answer"), [(6, "Yes"), (7, "No")])
def test_the_tree_decides_hubs_that_mislead_the_greedy(k, answer):
    # Each window opens with the edge between the hubs, which the greedy takes.
    triples = [(0, 1, 2 * window) for window in range(3)]
    triples += [(hub, v, t) for hub in (0, 1) for v in range(2, 1000) for t in range(6)]
    problem = problem_of(triples, delta=2)
    assert greedy(problem).size == 3
    assert fpt_size(problem, search(k=k, max_states=1000)).notes[0].startswith(answer)


def test_another_algorithm_says_that_it_does_not_use_k():
    solution = algorithm_named("greedy").solve(random_problem(0), search(k=3))
    assert "greedy does not use k" in solution.notes[-1]
