from dataclasses import replace

import numpy as np
import pytest

from tempomatch.solvers.greedy import greedy
from tempomatch.solvers.papers.kernel import kernel, kernel_sizes, timed_edges
from tempomatch_core.model.candidates import candidates
from tests.support.hubs import hub_triples, random_hub_problem
from tests.support.problems import brute_force, problem_of, random_problem, triples_of

EFFORTS = [{}, {"share": True}, {"restarts": 3}, {"share": True, "restarts": 3}]


def rows(edges):
    return set(zip(edges.source.tolist(), edges.target.tolist(), edges.slot.tolist(), strict=True))


@pytest.mark.parametrize(("make", "least_shrunk"), [(random_problem, 0), (random_hub_problem, 100)])
def test_it_keeps_the_answer_for_every_k_and_its_size_bound(make, least_shrunk):
    shrunk = 0
    for seed in range(100):
        problem = make(seed)
        gamma, delta, whole = problem.gamma, problem.delta, rows(timed_edges(problem))
        # Thinning a problem's candidates can leave timed edges that make more of them.
        problem = candidates(timed_edges(problem), gamma, delta)
        optimum = brute_force(problem)
        for k in range(1, 2 * optimum + 2):
            for effort in EFFORTS:
                found = kernel(problem, k, **effort)
                left = brute_force(candidates(found.edges, gamma, delta))
                assert (left >= k) == (optimum >= k), (seed, k, effort)
                assert rows(found.edges) <= whole
                if found.answer == "reduced":
                    assert len(found.edges) <= 2 * (k - 1) * (2 * k - 1) * delta * gamma
                    shrunk += len(found.edges) < len(whole)
                else:
                    assert (found.answer == "yes") == (optimum >= k)
    assert shrunk >= least_shrunk


def test_a_star_keeps_2k_minus_1_partners():
    star = problem_of([(0, v, t) for v in range(1, 1000) for t in (5, 6)], gamma=2)
    assert [kernel(star, k).answer for k in (1, 2, 3)] == ["yes", "reduced", "no"]
    assert rows(kernel(star, 2).edges) == {(0, v, t) for v in (1, 2, 3) for t in (5, 6)}


@pytest.mark.parametrize("effort", EFFORTS[1:3])
def test_each_way_to_a_smaller_kernel_can_help_and_never_hurts(effort):
    savings = []
    for seed in range(100):
        problem = random_hub_problem(seed)
        k = greedy(problem).size + 1
        plain, smaller = kernel(problem, k), kernel(problem, k, **effort)
        if smaller.answer == "reduced":
            savings.append(len(plain.edges) - len(smaller.edges))
    assert 0 <= min(savings) < max(savings)


def test_a_restart_can_find_the_witness_that_the_first_greedy_misses():
    path = problem_of([(0, 1, 0), (0, 2, 0), (1, 3, 0)], delta=2)
    assert kernel(path, 2).answer == "reduced"
    assert kernel(path, 2, restarts=20).greedy.tolist() == [1, 2]


def test_huge_times_and_a_huge_delta_change_nothing():
    problem = problem_of(hub_triples(np.random.default_rng(0), 2, 40, 4, 0.8), delta=2)
    far = replace(problem, start=problem.start * 2**60 + 2**62, delta=2**61)
    near_rows = rows(kernel(problem, 5).edges)
    assert 0 < len(near_rows) < len(problem)
    assert rows(kernel(far, 5).edges) == {(u, v, t * 2**60 + 2**62) for u, v, t in near_rows}


def test_timed_edges_are_the_union_of_the_candidates():
    for seed in range(100):
        problem = random_problem(seed)
        steps = range(problem.gamma)
        expected = {(u, v, t + step) for u, v, t in triples_of(problem) for step in steps}
        edges = timed_edges(problem)
        assert (rows(edges), len(edges)) == (expected, len(expected))


def test_the_sizes_of_the_papers_experiment_take_k_from_the_greedy():
    stars = [
        (hub, v, t) for hub in (0, 1) for v in range(10 + 50 * hub, 50 + 50 * hub) for t in (0, 1)
    ]
    assert kernel_sizes(problem_of(stars, gamma=2)) == (6, 12)
    assert kernel_sizes(problem_of([], gamma=2)) == (0, 0)
