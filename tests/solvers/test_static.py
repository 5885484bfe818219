import numpy as np
import rustworkx as rx

from tempomatch.solvers.greedy import greedy
from tempomatch.solvers.static import per_slot, underlying_matching
from tests.support.problems import assert_matching, problem_of, search


def random_edges(rng, vertices, edges, slots):
    ends = rng.integers(vertices, size=(edges, 2))
    return problem_of(np.column_stack([ends, rng.integers(slots, size=edges) + 2**62]))


def matching_number(problem):
    graph = rx.PyGraph(multigraph=False)
    graph.extend_from_edge_list(
        list(zip(problem.source.tolist(), problem.target.tolist(), strict=True))
    )
    return len(rx.max_weight_matching(graph, max_cardinality=True))


def test_each_slot_gets_as_many_pairings_as_rustworkx_finds():
    rng = np.random.default_rng(0)
    for _ in range(500):
        vertices, slots = int(rng.integers(2, 120)), int(rng.integers(1, 4))
        problem = random_edges(rng, vertices, int(vertices * slots * rng.uniform(0.5, 2.5)), slots)
        solution = per_slot(problem, search())
        assert_matching(problem, solution)
        optima = (matching_number(problem.subset(problem.start == t)) for t in set(problem.start))
        assert solution.size == solution.upper_bound == sum(optima)


def test_graphs_full_of_nested_blossoms_are_matched_exactly():
    rng = np.random.default_rng(1)
    for _ in range(300):
        points = rng.random((int(rng.integers(20, 120)), 2))
        distances = np.linalg.norm(points[:, None] - points, axis=2)
        one, other = np.nonzero(distances < rng.uniform(1, 1.6) / len(points) ** 0.5)
        problem = problem_of(np.column_stack([one, other, 0 * one]))
        solution = per_slot(problem, search())
        assert_matching(problem, solution)
        assert solution.size == matching_number(problem)


def test_the_underlying_matching_ignores_time():
    problem = random_edges(np.random.default_rng(2), 41, 90, 50)
    pairs = problem.subset(underlying_matching(problem).chosen)
    assert len({*pairs.source, *pairs.target}) == 2 * len(pairs) == 2 * matching_number(problem)


def test_out_of_time_in_one_huge_slot_the_bound_still_holds():
    problem = random_edges(np.random.default_rng(3), 100_000, 200_000, 1)
    early, exact = per_slot(problem, search(time_limit=0)), per_slot(problem, search(work_limit=1))
    assert_matching(problem, early)
    assert greedy(problem).size <= early.size < exact.size == exact.upper_bound <= early.upper_bound


def test_no_candidate_is_an_optimal_empty_answer():
    assert per_slot(problem_of([]), search()).upper_bound == 0
