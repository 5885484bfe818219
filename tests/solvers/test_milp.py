import numpy as np
import psutil
import pytest

from tempomatch.errors import LimitError
from tempomatch.solvers.greedy import greedy
from tempomatch.solvers.highs import solve_model
from tempomatch.solvers.milp import milp
from tempomatch.solvers.packing import Packing
from tests.support.problems import (
    assert_matching,
    assert_sound,
    brute_force,
    hard_problem,
    problem_of,
    random_problem,
    ruled_problem,
    search,
)


def model_of(problem):
    return Packing.of(problem).model(greedy(problem).chosen)


def test_highs_proves_the_optimum_of_the_row_model():
    for problem in filter(len, map(random_problem, range(150))):
        outcome = solve_model(model_of(problem), {}, lambda outcome: True)
        assert len(outcome.chosen) == outcome.bound == brute_force(problem)


def test_highs_gives_a_valid_bound_at_whichever_call_it_is_interrupted():
    problem = hard_problem(vertices=12, slots=16)
    seen = []
    optimum = solve_model(model_of(problem), {}, lambda outcome: not seen.append(outcome))
    assert len(seen) > 2
    assert all(len(o.chosen) <= len(optimum.chosen) <= o.bound for o in seen)
    early = solve_model(model_of(problem), {}, lambda outcome: False)
    assert len(early.chosen) <= len(optimum.chosen) < early.bound


@pytest.mark.parametrize("seed", [0, 4, 5])
def test_milp_is_optimal(seed):
    problem = random_problem(seed, most=60)
    solution = milp(problem, search(time_limit=120))
    assert_matching(problem, solution)
    assert solution.size == solution.upper_bound == brute_force(problem)


def test_highs_proves_the_optimum_under_weights_and_rules():
    for seed in range(70):
        problem = ruled_problem(seed, most=11)
        if len(packing := Packing.of(problem)):
            outcome = solve_model(packing.model(packing.filled()), {}, lambda outcome: True)
            solution = packing.solution(packing.filled(outcome.chosen), outcome.bound)
            best = assert_sound(problem, solution)
            assert problem.value(solution.chosen) == solution.bound == pytest.approx(best, 1e-9, 0)


def test_milp_takes_float_weights_and_rules():
    for seed in range(20):  # Until one whose optimum the greedy's bound does not show.
        problem = ruled_problem(seed, ["weight", "per_pair", "kept"])
        solution = milp(problem, search(time_limit=120))
        assert assert_sound(problem, solution) == problem.value(solution.chosen) == solution.bound
        if greedy(problem).bound > solution.bound:
            break
    assert greedy(problem).bound > solution.bound


def test_out_of_time_milp_is_no_worse_than_greedy_and_ends_its_process():
    problem = hard_problem(slots=400)
    solution = milp(problem, search(time_limit=1))
    assert_matching(problem, solution)
    assert greedy(problem).size <= solution.size < solution.upper_bound
    children = psutil.Process().children()
    _, alive = psutil.wait_procs([child for child in children if runs_highs(child)], timeout=10)
    assert not alive


def runs_highs(process):
    try:
        return "tempomatch.solvers.highs_process" in process.cmdline()
    except psutil.NoSuchProcess:
        return False


def test_a_model_too_large_is_refused_in_favour_of_auto():
    slots = np.arange(40_000)
    problem = problem_of(np.column_stack([slots * 0, slots * 0 + 1, slots]), delta=20_000)
    with pytest.raises(LimitError, match=r"800,040,000 entries.*'auto'"):
        milp(problem, search(time_limit=120))
