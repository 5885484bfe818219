import re

import numpy as np
import pytest

from tempomatch.errors import LimitError
from tempomatch.solvers.papers.budget import Budget
from tempomatch.solvers.papers.dp_thickness import dp_thickness
from tempomatch.solvers.papers.ptas import NO_POSITIONS, STOPPED, ptas, shifts_for
from tempomatch.solvers.papers.slabs import Shifting
from tempomatch_core.model.geometry import normalized_centres
from tempomatch_core.model.positions import Positions
from tests.support.positions import problem_at, random_positions
from tests.support.problems import assert_matching, brute_force, random_problem, search


def corridor(seed):
    """Vertices strung out along one axis, so that there is something to cut."""
    rng = np.random.default_rng(seed)
    dimension, gamma, count = int(rng.integers(1, 4)), int(rng.integers(1, 3)), 22
    positions = random_positions(rng, count, 4, [0.1] * dimension, step=0.03)
    positions.point[:, rng.integers(dimension)] += 0.7 * positions.vertex
    return problem_at(positions, gamma, gamma + int(rng.integers(0, 2)))


def lattice(side):
    """Vertices that stand on a square grid for three slots, each linked to its four neighbours."""
    vertex, slot = np.divmod(np.arange(side * side * 3), 3)
    points = 0.9 * np.column_stack(np.divmod(vertex, side))
    return problem_at(Positions.of(vertex.astype(np.int32), slot, points, 1.0), gamma=3)


def stated_ratio(solution):
    found = re.search(r"guarantees ([\d.]+) of", solution.notes[-1])
    return float(found[1]) if found else 1.0


def test_it_keeps_the_ratio_that_it_states_and_its_bound_holds():
    short_of_the_optimum = 0
    for seed in range(200):
        problem, epsilon = corridor(seed), (0.9, 0.7, 0.4)[seed % 3]
        optimum = dp_thickness(problem, search()).size
        solution = ptas(problem, search(epsilon=epsilon))
        assert_matching(problem, solution)
        assert stated_ratio(solution) * optimum <= solution.size <= optimum <= solution.upper_bound
        assert stated_ratio(solution) >= 1 - epsilon - 0.001
        short_of_the_optimum += solution.size < optimum
    assert short_of_the_optimum > 20


def test_without_epsilon_it_goes_on_until_it_is_exact():
    for seed in range(10):
        problem = corridor(seed)
        solution = ptas(problem, search(time_limit=100))
        assert solution.size == solution.upper_bound == dp_thickness(problem, search()).size
        assert "exact" in solution.notes[-1]


def test_it_cuts_both_axes_of_a_stream_that_is_too_thick_for_the_exact_program():
    problem = lattice(20)
    with pytest.raises(LimitError):
        dp_thickness(problem, search(max_states=200))
    solution = ptas(problem, search(max_states=200, epsilon=0.6))
    assert_matching(problem, solution)
    assert stated_ratio(solution) == 0.444
    assert 0.444 * 200 <= solution.size < 200 <= solution.upper_bound


def test_the_end_of_the_budget_keeps_the_last_answer_unless_epsilon_is_out_of_reach():
    problem = lattice(16)
    assert 0.25 <= stated_ratio(ptas(problem, search(max_states=50, time_limit=100))) < 1
    with pytest.raises(LimitError, match=r"ptas .* auto"):
        ptas(problem, search(max_states=50, epsilon=0.01))


def test_narrow_slabs_answer_where_the_papers_are_too_thick():
    problem, limits = lattice(16), {"max_states": 16, "epsilon": 0.75}
    centres = normalized_centres(problem, problem.positions)
    with pytest.raises(LimitError):
        Shifting(problem, centres, 2, Budget(search(**limits), "ptas")).solve(
            np.arange(len(problem))
        )
    solution = ptas(problem, search(**limits))
    assert_matching(problem, solution)
    assert 128 / 4 <= solution.size < 128 <= solution.upper_bound
    assert "greedy finds more" in solution.notes[-2]


def test_a_stopped_run_claims_only_the_greedys_guarantee():
    problem, stopped = lattice(16), search()
    stopped.monitor.stop.set()
    solution = ptas(problem, stopped)
    assert_matching(problem, solution)
    assert solution.notes[-1] == STOPPED


def test_without_positions_it_is_its_exact_base_case_and_says_so():
    problem = random_problem(1)
    solution = ptas(problem, search())
    assert (solution.size, solution.notes) == (brute_force(problem), (NO_POSITIONS,))


@pytest.mark.parametrize(
    ("epsilon", "dimension", "shifts"), [(0.9, 1, 2), (0.1, 1, 10), (0.19, 2, 10), (0.1, 3, 29)]
)
def test_epsilon_gives_the_fewest_shifts_that_reach_it(epsilon, dimension, shifts):
    assert shifts_for(epsilon, dimension) == shifts
