import threading

import numpy as np
import pytest

from tempomatch.solvers.anytime import anytime
from tempomatch_core.model.problem import Solution
from tests.support.problems import problem_of, search

PROBLEM = problem_of([(0, 1, slot) for slot in range(20)])


def solution(size, upper_bound):
    return Solution(np.arange(size), upper_bound)


def test_the_best_size_and_the_best_bound_may_come_from_different_steps():
    def improver(halted):
        yield from (solution(5, 20), solution(2, 7), solution(4, 9))

    best = anytime(PROBLEM, search(), solution(3, 10), improver)
    assert (best.size, best.upper_bound) == (5, 7)


def test_a_step_that_outlasts_the_time_limit_is_not_waited_for():
    release, ended = threading.Event(), threading.Event()

    def improver(halted):
        try:
            release.wait()
            yield solution(9, 9)
        finally:
            ended.set()

    running = search(time_limit=0.05)
    best = anytime(PROBLEM, running, solution(3, 10), improver)
    release.set()
    assert ended.wait(30)
    assert best.size == running.history[-1].size == 3


def test_an_error_in_the_search_reaches_the_caller():
    def improver(halted):
        yield solution(4, 10)
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        anytime(PROBLEM, search(), solution(3, 10), improver)
