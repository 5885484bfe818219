from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from tempomatch.solvers.auto import auto, passes
from tempomatch.solvers.greedy import greedy
from tempomatch_core.model.rules import Quota, Rules
from tempomatch_core.model.verifier import first_breach
from tests.support.problems import (
    RULES,
    assert_sound,
    hard_problem,
    problem_of,
    ruled_problem,
    search,
)


def assert_proved(problem):
    solution = auto(problem, search(work_limit=5))
    best = assert_sound(problem, solution)
    assert problem.value(solution.chosen) == solution.bound == pytest.approx(best, 1e-9, 0)


@pytest.mark.parametrize("rule", RULES)
def test_small_problems_with_one_rule_are_proved_optimal(rule):
    for seed in range(21):
        assert_proved(ruled_problem(seed, [rule]))


def test_small_problems_with_several_rules_are_proved_optimal():
    for seed in range(140):
        assert_proved(ruled_problem(seed))


@pytest.mark.parametrize("work", [0, 0.0005, 0.004])
def test_the_optimum_lies_between_value_and_bound_however_early_it_stops(work):
    for seed in range(200, 270):
        problem = ruled_problem(seed)
        solution = auto(problem, search(work_limit=work, seed=seed))
        assert_sound(problem, solution)
        assert problem.value(solution.chosen) >= problem.value(greedy(problem).chosen)


def with_rules(problem, **rules):
    return replace(problem, rules=replace(Rules.plain(problem.vertex_count), **rules))


@pytest.mark.parametrize(
    ("people", "slots", "optimum"), [(8, 7, 28), (12, 11, 66), (20, 19, 190), (9, 5, 20)]
)
def test_round_robins_are_proved_optimal(people, slots, optimum):
    everyone = [(*pair, slot) for pair in combinations(range(people), 2) for slot in range(slots)]
    problem = with_rules(problem_of(everyone), per_pair=(Quota(1),))
    solution = auto(problem, search(work_limit=5))
    assert first_breach(problem.subset(solution.chosen)) is None
    assert solution.size == solution.upper_bound == optimum


def hard_ruled_problem(**size):
    problem = with_rules(hard_problem(**size), per_pair=(Quota(1, 30),), at_once=4)
    return replace(problem, weight=np.random.default_rng(0).integers(5, 9, len(problem)) * 1.0)


def test_with_a_work_limit_the_threads_do_not_change_the_pairings():
    problem = hard_ruled_problem()
    one, other = (auto(problem, search(work_limit=0.2, concurrency=n)) for n in (1, 3))
    assert problem.value(one.chosen) < one.weight_bound == other.weight_bound
    assert one.chosen.tolist() == other.chosen.tolist()


def test_a_gap_limit_is_about_the_weight():
    running = search(work_limit=2, gap_limit=0.2)
    auto(hard_ruled_problem(), running)
    *earlier, last = (1 - step.total_weight / step.weight_bound for step in running.history)
    assert 0 < last <= 0.2 < min(earlier)


def test_searching_in_many_regions_at_once_keeps_every_rule(monkeypatch):
    problem = hard_ruled_problem(slots=300)
    monkeypatch.setattr(passes, "_REGION_CANDIDATES", 500)
    monkeypatch.setattr(passes, "_REGION_DELTAS", 6)
    solution = auto(problem, search(work_limit=0.2))
    assert first_breach(problem.subset(solution.chosen)) is None
    assert problem.value(solution.chosen) > problem.value(greedy(problem).chosen)


def test_progress_counts_the_kept_pairings():
    problem = replace(problem_of([(0, 1, 0), (1, 2, 0), (2, 3, 0)]), weight=np.array([2.0, 3, 2]))
    kept = replace(problem_of([(0, 3, 5)]), weight=np.array([10.0]), length=np.array([1]))
    running = search()
    auto(replace(problem, kept=kept), running)
    last = running.history[-1]
    assert (last.size, last.upper_bound, last.total_weight, last.weight_bound) == (3, 3, 14, 14)
