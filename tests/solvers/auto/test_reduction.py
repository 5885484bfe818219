import numpy as np
import pytest

from tempomatch.solvers.auto.domination import undominated
from tempomatch.solvers.auto.reduction import capacity_bounds, reduced
from tempomatch_core.model.components import component_labels
from tests.support.problems import brute_force, conflict, problem_of, random_problem, triples_of


@pytest.mark.parametrize("backwards", [False, True])
def test_a_sweep_of_domination_keeps_the_optimum(backwards):
    removed = 0
    for seed in range(400):
        problem = random_problem(seed, most=40)
        alive = undominated(problem, backwards)
        assert brute_force(problem.subset(alive)) == brute_force(problem)
        removed += (~alive).sum()
    assert removed > 1000


def test_sweeps_leave_no_candidate_dominated():
    for seed in range(300):
        problem = random_problem(seed, most=40)
        while not (alive := undominated(problem)).all():
            problem = problem.subset(alive)
        triples = triples_of(problem)
        near = [{b for b in triples if conflict(a, b, problem.delta)} for a in triples]
        assert not any(a <= b for i, a in enumerate(near) for j, b in enumerate(near) if i != j)


def test_a_triangle_shrinks_to_one_certain_candidate():
    reduction = reduced(problem_of([(0, 1, 0), (1, 2, 1), (0, 2, 2)], delta=3))
    assert (len(reduction.certain), len(reduction.rest)) == (1, 0)


def test_a_pentagon_cannot_be_reduced():
    reduction = reduced(problem_of([(u, (u + 1) % 5, 0) for u in range(5)], delta=2))
    assert (len(reduction.certain), len(reduction.rest)) == (0, 5)


def test_the_certain_candidates_and_the_rest_make_the_optimum():
    for seed in range(300):
        problem = random_problem(seed, most=45)
        reduction = reduced(problem)
        assert len(reduction.certain) + brute_force(reduction.rest) == brute_force(problem)
        assert triples_of(problem.subset(reduction.kept)) == triples_of(reduction.rest)


def test_the_capacity_of_a_component_bounds_its_optimum():
    tight = 0
    for seed in range(300):
        problem = random_problem(seed)
        labels = component_labels(problem)
        for label, bound in enumerate(capacity_bounds(problem, labels, len(np.unique(labels)))):
            optimum = brute_force(problem.subset(labels == label))
            assert optimum <= bound
            tight += optimum == bound
    assert tight > 300
