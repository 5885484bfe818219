import numpy as np

from tempomatch.solvers.auto import beam as module
from tempomatch.solvers.auto.beam import beam
from tempomatch.solvers.auto.effort import Effort
from tempomatch.solvers.greedy import greedy
from tempomatch_core.model.problem import Solution
from tests.support.problems import (
    assert_matching,
    brute_force,
    hard_problem,
    random_problem,
    search,
)


def size_by_beam(problem, work):
    effort = Effort(work, search(work_limit=1), halted=lambda: False)
    chosen = beam(problem, effort, np.random.default_rng(0))
    assert_matching(problem, Solution(chosen, len(problem)))
    return len(chosen)


def test_a_beam_that_is_wide_enough_finds_the_optimum(monkeypatch):
    monkeypatch.setattr(module, "_WIDEST", 3_000)
    for problem in filter(len, (random_problem(seed, most=40) for seed in range(150))):
        assert size_by_beam(problem, work=1) == brute_force(problem)


def test_a_wider_beam_finds_more_on_a_long_stream_and_none_finds_less_than_greedy():
    problem = hard_problem(slots=400)
    assert greedy(problem).size < size_by_beam(problem, 1e-9) < size_by_beam(problem, 0.05)
