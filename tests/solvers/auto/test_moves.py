import numpy as np

from tempomatch.solvers.auto.anneal import anneal
from tempomatch.solvers.auto.effort import Effort
from tempomatch.solvers.auto.matching import Matching, unblocked
from tempomatch.solvers.auto.recombine import recombine
from tempomatch.solvers.auto.walk import walk
from tempomatch_core.model.problem import Solution
from tempomatch_core.model.rows import Rows
from tests.support.problems import (
    assert_matching,
    brute_force,
    conflict,
    random_problem,
    search,
    triples_of,
)


def cases(count=200):
    """Problems, each with a random maximal matching and a generator."""
    for seed in range(count):
        if len(problem := random_problem(seed, most=45)):
            rng = np.random.default_rng(seed)
            yield problem, Matching.of(Rows.of(problem), rng.permutation(len(problem))), rng


def assert_sound(problem, matching):
    assert_matching(problem, Solution(matching.chosen(), len(problem)))
    assert (Matching.of(Rows.of(problem), matching.chosen()).owner == matching.owner).all()


def effort(work):
    return Effort(work, search(work_limit=1), halted=lambda: False)


def test_recombining_gives_the_largest_matching_within_the_two():
    better_than_both = 0
    for problem, matching, rng in cases(400):
        one = matching.chosen()
        other = Matching.of(Rows.of(problem), rng.permutation(len(problem))).chosen()
        recombine(matching, other)
        assert_sound(problem, matching)
        assert len(matching.chosen()) == brute_force(problem.subset(np.union1d(one, other)))
        if len(matching.chosen()) == len(one):
            assert matching.chosen().tolist() == one.tolist()
        better_than_both += len(matching.chosen()) > max(len(one), len(other))
    assert better_than_both > 10


def test_walks_never_lose_and_nearly_always_find_the_optimum():
    short = 0
    for problem, matching, rng in cases():
        before = len(matching.chosen())
        walk(problem, matching, effort(0.001), rng)
        assert_sound(problem, matching)
        assert len(matching.chosen()) >= before
        short += brute_force(problem) - len(matching.chosen())
    assert short <= 2


def test_annealing_never_loses_and_nearly_always_finds_the_optimum():
    short = 0
    for problem, matching, rng in cases():
        before = len(matching.chosen())
        best = anneal(matching, np.ones(len(problem), np.float32), effort(0.002), 1, rng)
        assert_sound(problem, matching)
        assert_matching(problem, Solution(best, len(problem)))
        assert len(best) >= before
        short += brute_force(problem) - len(best)
    assert short <= 4


def test_a_region_keeps_the_candidates_that_no_pairing_outside_blocks():
    for problem, matching, _ in cases():
        members, triples = np.arange(len(problem) // 3, len(problem) * 2 // 3), triples_of(problem)
        outside = [triples[pairing] for pairing in np.setdiff1d(matching.chosen(), members)]
        assert unblocked(matching, members).tolist() == [
            member
            for member in members
            if not any(conflict(triples[member], other, problem.delta) for other in outside)
        ]
