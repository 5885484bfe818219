import numpy as np

from tempomatch.solvers.papers.dp_vertices import dp_vertices
from tempomatch.solvers.papers.fpt_matching import fpt_matching
from tests.support.problems import assert_matching, problem_of, random_triples, search


def test_it_solves_twelve_vertices_over_two_hundred_slots():
    problem = problem_of(random_triples(np.random.default_rng(0), 12, 200, 0.2), gamma=2)
    solution = dp_vertices(problem, search())
    assert_matching(problem, solution)
    assert solution.size == solution.upper_bound == fpt_matching(problem, search()).size


def test_a_complete_stream_stays_within_the_papers_number_of_states():
    problem = problem_of(random_triples(np.random.default_rng(0), 4, 30, 1), gamma=3)
    assert dp_vertices(problem, search(max_states=4**4)).size == 20


def test_vertices_that_come_and_go_share_the_fields_of_a_state():
    chain = problem_of([(v, v + 1, v) for v in range(5000)], delta=2)
    solution = dp_vertices(chain, search(max_states=2))
    assert solution.size == 2500
