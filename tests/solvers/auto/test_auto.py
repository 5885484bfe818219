import random
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

import tempomatch as tm
from tempomatch.solvers.auto import auto, in_step, passes
from tempomatch.solvers.greedy import greedy
from tempomatch.solvers.search import Monitor, Search
from tempomatch_core.model.candidates import candidates
from tempomatch_core.model.stream import TimedEdges
from tempomatch_core.options import SolverOptions
from tests.support.problems import (
    assert_matching,
    brute_force,
    hard_problem,
    hard_triples,
    problem_of,
    random_problem,
    search,
)


@pytest.mark.parametrize("work", [0, 0.0001, 0.002])
def test_the_optimum_lies_between_size_and_bound_however_early_it_stops(work):
    for seed in range(150):
        problem = random_problem(seed, most=45)
        solution = auto(problem, search(work_limit=work, seed=seed))
        assert_matching(problem, solution)
        assert greedy(problem).size <= solution.size <= brute_force(problem) <= solution.upper_bound


def test_small_problems_are_proved_optimal():
    for seed in range(300):
        problem = random_problem(seed, most=60)
        solution = auto(problem, search(work_limit=5))
        assert_matching(problem, solution)
        assert solution.size == solution.upper_bound == brute_force(problem)


def cycle(length):
    return [(vertex, (vertex + 1) % length, 0) for vertex in range(length)]


@pytest.mark.parametrize(
    ("triples", "delta", "optimum"),
    [
        pytest.param([], 2, 0, id="nothing"),
        pytest.param([(0, leaf, leaf % 30) for leaf in range(1, 5000)], 3, 10, id="star"),
        pytest.param(cycle(5), 2, 2, id="pentagon"),
        pytest.param(cycle(1001), 2, 500, id="long odd cycle"),
        pytest.param(cycle(1001), 1, 500, id="odd cycle in one slot"),
        pytest.param([(u, v, 0) for u, v in combinations(range(41), 2)], 2, 20, id="odd clique"),
        pytest.param(
            [(u, v, slot) for u, v in combinations(range(7), 2) for slot in range(9)],
            3,
            9,
            id="odd clique over time",
        ),
    ],
)
def test_named_graphs_are_proved_optimal(triples, delta, optimum):
    problem = problem_of(triples, delta=delta)
    solution = auto(problem, search(work_limit=5))
    assert_matching(problem, solution)
    assert solution.size == solution.upper_bound == optimum


@pytest.mark.parametrize(("gamma", "delta"), [(1, 2), (7, 7), (3, 100_000)])
def test_one_pair_over_a_million_slots_is_proved_optimal(gamma, delta):
    slots = np.arange(1_000_000)
    edges = TimedEdges.of(np.zeros_like(slots), np.ones_like(slots), slots, 2)
    solution = auto(candidates(edges, gamma, delta), search(work_limit=1))
    assert solution.size == solution.upper_bound == (len(slots) - gamma) // delta + 1


@pytest.mark.parametrize("shift", [2**62, -(2**62), 2**63 - 100])
def test_times_near_the_ends_of_int64_change_nothing(shift):
    problem = hard_problem(slots=20)
    near, far = (
        auto(replace(problem, start=problem.start + by), search(work_limit=0.05))
        for by in (0, shift)
    )
    assert far.chosen.tolist() == near.chosen.tolist()
    assert far.upper_bound == near.upper_bound


def test_a_delta_near_the_end_of_int64_is_a_static_matching():
    problem = problem_of([(u, v, 2**62 + u * 2**59) for u, v, _ in cycle(7)], delta=2**63 - 1)
    solution = auto(problem, search(work_limit=1))
    assert solution.size == solution.upper_bound == 3


def test_with_a_work_limit_neither_row_order_nor_threads_change_the_pairings():
    frame = pd.DataFrame(hard_triples(), columns=["source", "target", "time"])
    turned = frame.sample(frac=1, random_state=1).rename(
        columns={"source": "target", "target": "source"}
    )
    first, *others = (
        tm.match(data, delta=4, work_limit=0.3, seed=7, concurrency=threads)
        for data, threads in [(frame, 2), (turned, 1), (turned, 5)]
    )
    assert first.status == "feasible"
    for other in others:
        pd.testing.assert_frame_equal(other.pairings, first.pairings)
        assert other.upper_bound == first.upper_bound
    assert not tm.match(frame, delta=4, work_limit=0.3, seed=8).pairings.equals(first.pairings)


def test_size_only_rises_and_the_bound_only_falls():
    problem, running = hard_problem(), search(work_limit=0.2)
    solution = auto(problem, running)
    sizes, bounds = np.array([(step.size, step.upper_bound) for step in running.history]).T
    assert sizes[0] == greedy(problem).size < sizes[-1] == solution.size
    assert (np.diff(sizes) >= 0).all()
    assert (np.diff(bounds) <= 0).all()


def test_a_gap_limit_ends_the_search_as_soon_as_it_is_met():
    running = search(time_limit=600, gap_limit=0.15)
    auto(hard_problem(), running)
    *earlier, last = (1 - step.size / step.upper_bound for step in running.history)
    assert 0 < last <= 0.15 < min(earlier)


def test_no_time_at_all_gives_the_greedy_matching():
    problem = hard_problem()
    assert auto(problem, search(time_limit=0)).chosen.tolist() == greedy(problem).chosen.tolist()


def test_running_out_of_time_gives_a_matching_with_a_gap():
    problem = hard_problem()
    solution = auto(problem, search(time_limit=0.3))
    assert_matching(problem, solution)
    assert solution.size < solution.upper_bound


def test_ctrl_c_returns_the_best_matching_so_far():
    problem, pressed = hard_problem(), []

    def press_once_better(progress):
        if progress.size > greedy(problem).size and not pressed:
            pressed.append(progress.size)
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    running = Search(SolverOptions(time_limit=600), Monitor(on_progress=press_once_better))
    solution = auto(problem, running)
    assert_matching(problem, solution)
    assert solution.size >= pressed[0]
    assert solution.notes == ("Stopped early, with the best matching so far.",)


def test_searching_in_many_regions_at_once_keeps_the_matching_valid(monkeypatch):
    problem = hard_problem(slots=300)
    monkeypatch.setattr(in_step, "_LEAST_CANDIDATES", len(problem) + 1)  # Regions are too small.
    whole = auto(problem, search(work_limit=0.3))
    monkeypatch.setattr(passes, "_REGION_CANDIDATES", 500)
    monkeypatch.setattr(passes, "_REGION_DELTAS", 6)
    parts = auto(problem, search(work_limit=0.3))
    assert_matching(problem, parts)
    assert 0.98 * whole.size <= parts.size <= whole.upper_bound


@pytest.mark.parametrize(
    ("size", "rules"),
    [((14, 24), {}), ((14, 12), {"max_per_pair": 1}), ((14, 8), {"prefer": "fair"})],
)
def test_a_quick_proof_gives_the_same_pairings_however_the_jobs_are_delayed(
    size, rules, monkeypatch
):
    frame = pd.DataFrame(hard_triples(*size), columns=["source", "target", "time"])
    first, submit = tm.match(frame, delta=4, time_limit=20, **rules), ThreadPoolExecutor.submit

    def delayed(pool, job, *arguments):
        return submit(pool, lambda: time.sleep(random.random() / 200) or job(*arguments))

    monkeypatch.setattr(ThreadPoolExecutor, "submit", delayed)
    assert first.status == "optimal"
    for threads in (1, 2, 7):
        again = tm.match(frame, delta=4, time_limit=20, concurrency=threads, **rules)
        pd.testing.assert_frame_equal(again.pairings, first.pairings)
