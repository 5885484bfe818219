import numpy as np
import pytest

from tempomatch.errors import LimitError
from tempomatch.solvers.papers.dp_thickness import dp_thickness
from tests.support.problems import (
    assert_matching,
    brute_force,
    problem_of,
    random_problem,
    random_triples,
    search,
)


def test_it_equals_brute_force():
    for seed in range(400):
        problem = random_problem(seed)
        solution = dp_thickness(problem, search())
        assert_matching(problem, solution)
        assert solution.size == solution.upper_bound == brute_force(problem)


def test_a_thin_stream_needs_few_states_however_many_vertices_it_has():
    path = problem_of([(vertex, vertex + 1, vertex) for vertex in range(3001)], delta=2)
    assert dp_thickness(path, search(max_states=2)).size == 1501


@pytest.mark.parametrize("limit", [{"max_states": 1000}, {"time_limit": 0.05}])
def test_a_thick_stream_is_refused_and_auto_is_named(limit):
    problem = problem_of(random_triples(np.random.default_rng(0), 60, 10, 0.3), delta=3)
    with pytest.raises(LimitError, match=r"dp-thickness .* auto"):
        dp_thickness(problem, search(**limit))
