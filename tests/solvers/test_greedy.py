from tempomatch.solvers.greedy import bottom_vertices, greedy
from tests.support.problems import (
    assert_matching,
    brute_force,
    problem_of,
    random_problem,
    triples_of,
)


def test_greedy_finds_at_least_half_of_the_optimum():
    for problem in map(random_problem, range(300)):
        solution = greedy(problem)
        assert_matching(problem, solution)
        assert brute_force(problem) <= solution.upper_bound <= 2 * solution.size


def test_the_factor_of_two_is_reached_on_a_path():
    problem = problem_of([(1, 2, 0), (0, 1, 1), (2, 3, 1)], delta=2)
    assert (greedy(problem).size, brute_force(problem)) == (1, 2)


def test_every_candidate_contains_a_bottom_vertex():
    for problem in map(random_problem, range(100)):
        bottoms = list(zip(*bottom_vertices(problem, greedy(problem).chosen), strict=True))
        for *pair, start in triples_of(problem):
            assert any(v in pair and 0 <= slot - start < problem.delta for v, slot in bottoms)
