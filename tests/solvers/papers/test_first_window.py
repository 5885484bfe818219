from dataclasses import replace

import pytest

from tempomatch.solvers.papers.first_window import first_window_kernel
from tests.support.hubs import random_hub_problem
from tests.support.problems import brute_force, problem_of, random_problem


@pytest.mark.parametrize("make", [random_problem, random_hub_problem])
def test_it_keeps_the_optimum_and_its_size_bound(make):
    shrunk = 0
    for seed in range(200):
        problem = make(seed)
        kept = first_window_kernel(problem)
        later = problem.start - problem.start[:1] >= problem.delta
        assert not later[kept].any()
        shrunk += len(kept) < (~later).sum()
        later[kept] = True
        assert brute_force(problem.subset(later)) == brute_force(problem), seed
        nu = brute_force(replace(problem, delta=10**9))
        assert len(kept) <= 2 * nu * (4 * nu + 1)
    assert shrunk >= 50


def test_a_star_keeps_the_first_appearances_of_its_five_earliest_partners():
    star = problem_of([(0, v, t) for v in range(1, 50) for t in (50 - v, 60)], delta=100)
    kept = star.subset(first_window_kernel(star))
    assert (kept.target.tolist(), kept.start.tolist()) == ([49, 48, 47, 46, 45], [1, 2, 3, 4, 5])
