from dataclasses import replace
from math import exp

import numpy as np
import pytest

from tempomatch.solvers.auto import auto
from tempomatch.solvers.auto.in_step import in_step
from tempomatch.solvers.auto.sweeping import sweep
from tempomatch.solvers.auto.timelines import ONE, Timelines
from tempomatch.solvers.greedy import greedy
from tempomatch_core.model.components import component_labels
from tempomatch_core.model.problem import Solution
from tempomatch_core.model.rows import Rows
from tests.support.problems import (
    RULES,
    all_matchings,
    assert_matching,
    assert_sound,
    brute_force,
    conflict,
    hard_problem,
    linear_optimum,
    problem_of,
    random_problem,
    ruled_problem,
    search,
    triples_of,
)

other_sizes = pytest.mark.parametrize("size_class", ["tiny", "large"], indirect=True)


def crowded(slots):
    rng = np.random.default_rng(0)
    meetings = rng.integers([200, 200, slots], size=(80 * slots, 3))
    return problem_of([(u, v, t + k) for u, v, t in meetings.tolist() for k in range(4)], delta=4)


def test_the_sweep_gives_a_maximal_matching():
    for problem in map(random_problem, range(200)):
        chosen, triples = sweep(problem), triples_of(problem)
        assert_matching(problem, Solution(chosen, len(problem)))
        assert all(any(conflict(one, triples[c], problem.delta) for c in chosen) for one in triples)


def test_the_sweep_is_optimal_on_a_forest_in_one_slot():
    for rng in map(np.random.default_rng, range(50)):
        names = rng.permutation(20)
        forest = problem_of([(names[v], names[rng.integers(v)], 0) for v in range(1, 20)], delta=2)
        assert len(sweep(forest)) == brute_force(forest)


def test_the_sweep_keeps_every_rule_where_nothing_is_kept():
    for seed in range(100):
        problem = ruled_problem(seed, [RULES[seed % 8], RULES[seed % 7]], most=9)
        assert sweep(problem, Rows.of(problem)).tolist() in all_matchings(problem)


def test_the_sweep_gains_a_tenth_over_greedy_on_a_crowded_stream():
    problem = crowded(200)
    assert len(sweep(problem)) > 1.1 * greedy(problem).size


def test_rounds_are_a_matching():
    for seed in range(100):
        problem = random_problem(seed)
        chosen = in_step(problem, np.random.default_rng(seed))
        assert_matching(problem, Solution(chosen, len(problem)))


def test_rounds_find_the_beat_that_an_early_pairing_would_spoil():
    rounds = [(v, (v + 1) % 40, slot) for slot in (1, 4, 9) for v in range(0, 40, 2)]
    problem = problem_of([*rounds, (1, 2, 0), (3, 4, 2), (5, 6, 8)], delta=3)
    assert len(in_step(problem, np.random.default_rng(0))) == 60


def test_beliefs_are_the_exact_odds_on_a_tree():
    star = problem_of([(0, leaf, slot) for leaf, slot in enumerate([0, 1, 1, 3, 4, 7], 1)], delta=3)
    gains = np.float32([1, 0.5, 2, 1, 1.5, 1])
    timelines = Timelines(star, 1.0, gains)
    for _ in range(6):
        timelines.believe(0)
    masses = {tuple(one): exp(gains[one].sum()) for one in all_matchings(star)}
    taking = [sum(mass for one, mass in masses.items() if c in one) for c in range(len(star))]
    assert timelines.shares == pytest.approx(np.array(taking) / sum(masses.values()), rel=1e-4)


def test_payments_bound_each_component_after_any_pass():
    for problem in filter(len, (random_problem(seed, most=40) for seed in range(150))):
        labels, timelines = component_labels(problem), Timelines(problem, 6.0)
        optima = [brute_force(problem.subset(labels == label)) for label in np.unique(labels)]
        for _ in range(6):
            assert (np.bincount(labels, timelines.payments().sum(axis=1)) // ONE >= optima).all()
            timelines.balance()
            timelines.sharpen()


def test_balanced_timelines_come_near_the_optimum_of_the_linear_program():
    problem = hard_problem(slots=25)
    optimum = linear_optimum(Rows.of(problem))
    timelines = Timelines(problem, 6.0)
    for _ in range(5):
        timelines.sharpen()
        for _ in range(20):
            timelines.balance()
    assert optimum - 1e-6 <= timelines.payments().sum() / ONE <= 1.01 * optimum


def test_a_long_timeline_overflows_nothing():
    problem = problem_of([(0, 1 + slot % 2, slot) for slot in range(30_000)], delta=3)
    timelines = Timelines(problem, 6.0)
    for _ in range(5):
        timelines.sharpen()
        for _ in range(10):
            timelines.balance()
    assert np.isfinite(timelines.shares).all()
    assert 10_000 <= timelines.payments().sum() / ONE < 10_500


@other_sizes
@pytest.mark.parametrize("work", [0.002, 5])
def test_the_ways_of_tiny_and_large_problems_are_sound(size_class, work):
    for seed in range(60):
        plain, ruled = random_problem(seed, most=60), ruled_problem(seed, most=10)
        solution, other = (auto(one, search(work_limit=work)) for one in (plain, ruled))
        assert_matching(plain, solution)
        assert greedy(plain).size <= solution.size <= brute_force(plain) <= solution.upper_bound
        assert_sound(ruled, other)
        assert work < 1 or plain.gap(solution) == ruled.gap(other) == 0


@pytest.mark.parametrize("size_class", ["large"], indirect=True)
def test_a_little_work_brings_a_large_problem_beyond_the_sweep_and_near_its_bound(size_class):
    problem = crowded(60)
    solution = auto(problem, search(work_limit=0.1))
    assert_matching(problem, solution)
    assert solution.size >= max(len(sweep(problem)), 0.94 * solution.upper_bound)
    weighted = replace(problem, weight=np.random.default_rng(0).random(len(problem)))
    values = [
        weighted.value(one(weighted, search(work_limit=0.02)).chosen) for one in (auto, greedy)
    ]
    assert values[0] > 1.1 * values[1]
