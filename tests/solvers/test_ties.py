from dataclasses import replace
from itertools import combinations
from math import isclose

import numpy as np
import pytest

from tempomatch.solvers.auto.effort import Effort
from tempomatch.solvers.packing import Packing
from tempomatch.solvers.table import algorithm_named
from tempomatch.solvers.ties.chains import rearranged
from tempomatch.solvers.ties.tally import Tally
from tempomatch_core.model.measures import measures
from tempomatch_core.model.rules import Rules
from tempomatch_core.model.verifier import first_breach
from tests.support.problems import (
    all_matchings,
    assert_sound,
    hard_problem,
    problem_of,
    random_problem,
    ruled_problem,
    search,
)

AIMS = [("variety", False), ("fair", False), ("compact", False), (None, True), ("fair", True)]


def solved(problem, algorithm="auto", **limits):
    return algorithm_named(algorithm).solve(problem, search(**limits or {"work_limit": 5}))


def rank(problem, chosen):
    """Less is better."""
    chosen = np.array(chosen, dtype=np.int64)
    figures = list(measures(problem, chosen).values())
    planned = 0 if problem.planned is None else problem.planned[chosen].sum()
    return (-planned, *(-figure if problem.prefer == "variety" else figure for figure in figures))


def cases(prefer, has_plan, count):
    for seed in range(count):
        problem = ruled_problem(seed, most=11) if seed % 4 else random_problem(seed, most=11)
        planned = np.random.default_rng(seed).random(len(problem)) < 0.3 if has_plan else None
        yield replace(problem, prefer=prefer, planned=planned)


def useful_matchings(problem):
    weight = np.ones(len(problem)) if problem.weight is None else problem.weight
    return [one for one in all_matchings(problem) if (weight[one] > 0).all()]


@pytest.mark.parametrize("algorithm", ["auto", "greedy"])
@pytest.mark.parametrize(("prefer", "has_plan"), AIMS)
def test_no_matching_that_is_as_heavy_and_as_large_ranks_better(algorithm, prefer, has_plan):
    for problem in cases(prefer, has_plan, 30):
        solution = solved(problem, algorithm)
        best, value = assert_sound(problem, solution), problem.value(solution.chosen)
        before = solved(replace(problem, prefer=None), algorithm)
        assert solution.size >= before.size
        assert value >= problem.value(before.chosen) * (1 - 1e-15)
        assert algorithm == "greedy" or (value == solution.bound and isclose(value, best))
        assert rank(problem, solution.chosen) == min(
            rank(problem, one)
            for one in useful_matchings(problem)
            if len(one) >= solution.size and isclose(problem.value(one), value, rel_tol=3e-16)
        )


@pytest.mark.parametrize(("prefer", "has_plan"), AIMS)
def test_the_cost_orders_matchings_as_the_aims_do_and_none_is_below_its_bound(prefer, has_plan):
    for problem in cases(prefer, has_plan, 20):
        if len(packing := Packing.of(problem)):
            tally, matchings = Tally.of(packing), useful_matchings(problem)[::3]
            matchings.sort(key=lambda one, problem=problem: rank(problem, one))
            own = [packing.own(np.array(one, dtype=np.int64)) for one in matchings]
            costs, ranks = list(map(tally.cost, own)), [rank(problem, one) for one in matchings]
            assert costs == sorted(costs)
            assert len(set(costs)) == len(set(ranks))
            for one, cost in zip(own, costs, strict=True):
                assert tally.least_measure(len(one), packing.most) <= cost + tally.bonus[one].sum()


@pytest.mark.parametrize("prefer", ["variety", "fair", "compact"])
def test_chains_lower_the_cost_and_lose_nothing(prefer):
    problem = replace(hard_problem(vertices=12, slots=60), prefer=prefer)
    rules = replace(Rules.plain(12), capacity=np.arange(12) % 2 + 1, at_once=2)
    problem = replace(problem, rules=rules, weight=np.arange(len(problem)) % 2 + 1.0)
    packing, effort = Packing.of(problem), Effort(0.02, search(work_limit=1), lambda: False)
    tally, before = Tally.of(packing), packing.filled()
    after = rearranged(packing, tally, before, -np.inf, effort, np.random.default_rng(0))
    assert first_breach(problem.subset(after)) is None
    assert len(after) >= len(before)
    assert problem.value(after) >= problem.value(before)
    assert rank(problem, after) < rank(problem, before)


@pytest.mark.parametrize("algorithm", ["auto", "greedy", "milp"])
def test_a_mentor_who_is_fair_sees_each_mentee_once(algorithm):
    problem = problem_of([(0, mentee, slot) for mentee in (1, 2, 3) for slot in range(3)])
    solution = solved(replace(problem, prefer="fair"), algorithm)
    assert sorted(problem.target[solution.chosen]) == [1, 2, 3]


def test_variety_alone_makes_a_round_robin_and_stops_there():
    problem = problem_of([(*pair, slot) for pair in combinations(range(8), 2) for slot in range(7)])
    problem, running = replace(problem, prefer="variety"), search(work_limit=5)
    solution = algorithm_named("auto").solve(problem, running)
    assert measures(problem, solution.chosen) == {"different_pairs": 28}
    assert running.worked < 0.5


def test_a_plan_that_cannot_be_bettered_stays_whole():
    problem = replace(hard_problem(vertices=10, slots=14), rules=Rules.plain(10))
    plan = solved(problem, work_limit=5, seed=3)
    planned = np.isin(np.arange(len(problem)), plan.chosen)
    assert solved(replace(problem, planned=planned)).chosen.tolist() == plan.chosen.tolist()
