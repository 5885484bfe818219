from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import tempomatch as tm
from tempomatch.solvers.papers.templates import templates
from tests.support.problems import (
    assert_matching,
    brute_force,
    conflict,
    problem_of,
    random_problem,
    random_triples,
    search,
    triples_of,
)

FIGURE_1 = [{2, 4, 5}, {2, 4}, {1, 2, 3}, {1, 4}, {1, 2, 5}]
FIGURE_2 = [{2}, {1, 3}, {1}, {2}]


def path(slots_of_edges):
    rows = [(v, v + 1, slot) for v, slots in enumerate(slots_of_edges) for slot in slots]
    return pd.DataFrame(rows, columns=["source", "target", "time"])


def template_optima(problem):
    """The optimum under each of the 2Δ − 1 shifts, straight from the definition."""
    period = 2 * problem.delta - 1
    masks = ((problem.start - shift) % period < problem.delta for shift in range(period))
    return [brute_force(problem.subset(mask)) for mask in masks]


@pytest.mark.parametrize("algorithm", ["fpt-size", "fpt-matching", "dp-vertices"])
@pytest.mark.parametrize(("figure", "optimum"), [(FIGURE_1, 6), (FIGURE_2, 3)])
def test_the_worked_examples_have_the_papers_optima(figure, optimum, algorithm):
    result = tm.match(path(figure), delta=2, algorithm=algorithm)
    assert (result.size, result.status) == (optimum, "optimal")


def test_no_template_of_figure_2_has_more_than_two_of_its_three_pairings():
    assert template_optima(problem_of(path(FIGURE_2).to_numpy(), delta=2)) == [2, 2, 2]
    result = tm.match(path(FIGURE_2), delta=2, algorithm="templates")
    assert 2 <= result.size <= result.upper_bound == 3
    assert "Guarantee: at least 2/3 of the optimum." in result.notes


def test_it_is_the_best_template_or_better_and_keeps_its_ratio():
    for seed in range(300):
        problem = random_problem(seed)
        solution, optimum, delta = templates(problem, search()), brute_force(problem), problem.delta
        assert_matching(problem, solution)
        assert solution.size >= max(template_optima(problem))
        assert solution.size * (2 * delta - 1) >= solution.upper_bound * delta >= optimum * delta


def test_no_candidate_fits_into_the_gaps_afterwards():
    for seed in range(100):
        problem = random_problem(seed)
        chosen = triples_of(problem.subset(templates(problem, search()).chosen))
        for candidate in triples_of(problem):
            assert any(conflict(candidate, pairing, problem.delta) for pairing in chosen)


@pytest.mark.parametrize("delta", [2**58, 2**62, 2**63 - 1])
def test_a_huge_delta_costs_no_more_templates_than_there_are_starts(delta):
    for seed in range(30):
        problem = random_problem(seed)
        far = replace(problem, start=problem.start * 2**57 + 2**62, delta=delta)
        solution = templates(far, search())
        assert_matching(far, solution)
        assert solution.size * (2 * delta - 1) >= solution.upper_bound * delta
        assert solution.upper_bound >= brute_force(far)


def test_out_of_time_it_claims_no_ratio():
    problem = problem_of(random_triples(np.random.default_rng(1), 8, 100, 0.3), delta=2)
    solution = templates(problem, search(time_limit=0))
    assert_matching(problem, solution)
    assert "is not proved" in solution.notes[0]
    assert solution.upper_bound >= templates(problem, search()).upper_bound
