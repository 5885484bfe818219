from itertools import combinations

import numpy as np
import pytest

from tempomatch.solvers.auto.odd_sets import violated_cuts
from tempomatch.solvers.auto.relaxation import Relaxation
from tempomatch_core.model.components import component_labels
from tempomatch_core.model.rows import Rows
from tests.support.problems import (
    brute_force,
    hard_problem,
    linear_optimum,
    problem_of,
    random_problem,
)


def cuts_for(problem, shares):
    return violated_cuts(problem, shares, np.arange(len(problem)), 10**9)[0]


def bound(relaxation, problem):
    return int(relaxation.bounds(np.zeros(len(problem), dtype=np.int32), 1)[0])


def test_every_cut_holds_for_every_matching():
    count = 0
    for seed in range(300):
        problem = random_problem(seed, most=40)
        shares = np.random.default_rng(seed).random(len(problem), dtype=np.float32) / 2
        cuts = cuts_for(problem, shares)
        for members, limit in zip(
            np.split(cuts.members, cuts.offsets[1:]), cuts.limits, strict=False
        ):
            assert len(set(members)) == len(members)
            assert brute_force(problem.subset(np.sort(members))) <= limit < shares[members].sum()
            count += 1
    assert count > 300


@pytest.mark.parametrize("with_cuts", [False, True])
def test_prices_bound_each_component_at_whatever_step_they_stop(with_cuts):
    for problem in filter(len, (random_problem(seed, most=40) for seed in range(200))):
        labels = component_labels(problem)
        optima = [brute_force(problem.subset(labels == label)) for label in np.unique(labels)]
        relaxation = Relaxation(Rows.of(problem))
        for steps in (0, 1, 2, 5, 30, 300, 1, 300):
            relaxation.step(steps)
            assert (relaxation.bounds(labels, len(optima)) >= optima).all()
            if with_cuts:
                relaxation.add(cuts_for(problem, relaxation.shares))


def test_prices_reach_the_optimum_of_the_linear_program():
    problem = hard_problem(slots=25)
    rows = Rows.of(problem)
    optimum = linear_optimum(rows)
    relaxation = Relaxation(rows)
    relaxation.step(5000)
    assert int(optimum + 1e-6) <= bound(relaxation, problem) <= optimum * 1.002


def test_cuts_close_the_gap_that_odd_cliques_leave():
    cliques = [(u + 5 * k, v + 5 * k, 0) for k in range(4) for u, v in combinations(range(5), 2)]
    problem = problem_of(cliques, delta=2)
    relaxation = Relaxation(Rows.of(problem))
    relaxation.step(500)
    assert bound(relaxation, problem) == 10
    relaxation.add(cuts_for(problem, relaxation.shares))
    relaxation.step(500)
    assert bound(relaxation, problem) == 8
