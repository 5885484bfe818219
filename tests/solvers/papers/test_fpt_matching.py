import numpy as np
import pytest

from tempomatch.solvers.papers.budget import Budget
from tempomatch.solvers.papers.fpt_matching import complete_family, fpt_matching
from tempomatch.solvers.papers.windows import conflict_masks, matchings, window_numbers
from tests.support.hubs import hub_triples
from tests.support.problems import assert_matching, problem_of, random_triples, search


def middle_window(problem):
    """The conflicts of three windows, the mask of the middle one, and its family."""
    budget = Budget(search(time_limit=600), "fpt-matching")
    conflicts = conflict_masks(problem, budget)
    window = sum(1 << index for index in np.flatnonzero(window_numbers(problem) == 1).tolist())
    return conflicts, window, complete_family(conflicts, window, budget)


def test_the_family_can_stand_in_for_the_window_of_any_matching():
    for seed in range(60):
        triples = random_triples(np.random.default_rng(seed), 5, 6, 0.3)
        conflicts, window, family = middle_window(problem_of(triples, delta=2))
        for members, _ in matchings(conflicts, (1 << len(conflicts)) - 1):
            fitting = [member for member in family if not member.blocked & members]
            largest = max(member.candidates.bit_count() for member in fitting)
            assert largest >= (members & window).bit_count()


def test_the_family_does_not_grow_with_the_window():
    sizes = {}
    for vertices in (10, 30):
        triples = [(hub, v, t) for hub in (0, 1) for v in range(2, vertices) for t in range(6)]
        conflicts, window, family = middle_window(problem_of(triples, delta=2))
        sizes[vertices] = len(family)
    assert sum(1 for _ in matchings(conflicts, window)) > 3000
    assert sizes[10] == sizes[30] < 30


@pytest.mark.parametrize("density", [0.01, 0.3])
def test_it_finishes_on_two_hubs_among_a_thousand_vertices(density):
    problem = problem_of(hub_triples(np.random.default_rng(0), 2, 1000, 500, density), delta=2)
    solution = fpt_matching(problem, search(time_limit=600))
    assert_matching(problem, solution)
    # Each hub can start in every other slot.
    assert solution.size == solution.upper_bound == 500
