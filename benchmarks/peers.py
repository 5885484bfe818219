"""General solvers on our problem, each in child processes with a cap on memory and time.

A peer's clock starts when its input is ready: the line graph for KaMIS, the rows for the others.
The peers that have no threads are run once on each core, with different seeds, and the best counts.
"""

import os
import resource
import time
from dataclasses import dataclass
from functools import partial
from math import floor
from multiprocessing import get_context

import numpy as np

from tempomatch_core.model.line_graph import adjacency
from tempomatch_core.model.rows import Rows

MEMORY_CAP = 10 * 2**30
OVERRUN = 2.0  # An answer counts until this multiple of the time limit; then the peer is killed.


@dataclass
class Answer:
    chosen: np.ndarray
    upper_bound: int | None
    seconds: float = 0.0


def _kamis(method, problem, seconds, cores, seed):
    from chszlablib import Graph, IndependenceProblems

    offsets, neighbours = adjacency(problem)
    graph = Graph.from_csr(offsets, neighbours)
    extra = {
        "chils": {"num_concurrent": cores},
        "online_mis": {"ils_iterations": 2**31 - 1},  # Its default stops long before the limit.
        "redumis": {},
    }[method]
    solve = partial(getattr(IndependenceProblems, method), graph, seconds, seed=seed, **extra)
    return lambda: Answer(np.sort(solve().vertices), None)


def _row_matrix(problem):
    from scipy.sparse import csc_array

    rows = Rows.of(problem)
    offsets, numbers = rows.by_candidate()
    shape = (rows.count, len(problem))
    matrix = csc_array((np.ones(len(numbers)), numbers, offsets), shape=shape).tocsr()
    return matrix[np.diff(matrix.indptr) > 1]


def _cp_sat(problem, seconds, cores, seed):
    from ortools.sat.python import cp_model

    matrix, model = _row_matrix(problem), cp_model.CpModel()
    taken = [model.new_bool_var("") for _ in range(len(problem))]
    for row in np.split(matrix.indices, matrix.indptr[1:-1]):
        model.proto.constraints.add().at_most_one.literals.extend(row.tolist())
    model.maximize(cp_model.LinearExpr.sum(taken))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = cores
    solver.parameters.random_seed = seed

    def solve():
        if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return None
        chosen = np.flatnonzero(list(solver.response_proto.solution))
        return Answer(chosen, floor(solver.best_objective_bound + 1e-6))

    return solve


def _highs(problem, seconds, cores, seed):
    import highspy

    matrix, highs = _row_matrix(problem), highspy.Highs()
    options = {"output_flag": False, "mip_rel_gap": 0.0, "threads": cores, "parallel": "on"}
    for name, value in (options | {"time_limit": float(seconds), "random_seed": seed}).items():
        highs.setOptionValue(name, value)
    rows, count = matrix.shape
    columns = np.arange(count, dtype=np.int32)
    highs.addVars(count, np.zeros(count), np.ones(count))
    highs.changeColsCost(count, columns, np.ones(count))
    highs.changeColsIntegrality(count, columns, np.ones(count, dtype=np.uint8))
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    bounds = (np.full(rows, -np.inf), np.ones(rows))
    highs.addRows(rows, *bounds, matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data)

    def solve():
        highs.run()
        if not highs.getSolution().value_valid:
            return None
        chosen = np.flatnonzero(np.array(highs.getSolution().col_value) > 0.5)
        return Answer(chosen, floor(min(highs.getInfo().mip_dual_bound, count) + 1e-6))

    return solve


PEERS = {
    "online_mis": partial(_kamis, "online_mis"),
    "redumis": partial(_kamis, "redumis"),
    "chils": partial(_kamis, "chils"),
    "CP-SAT": _cp_sat,
    "HiGHS": _highs,
}
_WITHOUT_THREADS = {"online_mis", "redumis"}


def _child(pipe, name, problem, seconds, cores, seed):
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    os.environ["OMP_NUM_THREADS"] = str(cores)
    for stream in (1, 2):  # The peers print from C++.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    solve = PEERS[name](problem, seconds, cores, seed)
    pipe.send("ready")
    began = time.perf_counter()
    if answer := solve():
        answer.seconds = time.perf_counter() - began
    pipe.send(answer)


def _receive(pipe, deadline):
    try:
        return pipe.recv() if pipe.poll(max(deadline - time.monotonic(), 0)) else None
    except EOFError:  # It crashed, or ran out of memory.
        return None


def run_peer(name, problem, seconds, cores):
    """The peer's best answer, or None where it gave none in time."""
    context = get_context("forkserver")
    context.set_forkserver_preload([__name__])
    children = []
    for seed in range(cores if name in _WITHOUT_THREADS else 1):
        ours, theirs = context.Pipe(duplex=False)
        child = context.Process(target=_child, args=(theirs, name, problem, seconds, cores, seed))
        child.start()
        theirs.close()
        children.append((child, ours))
    try:
        ready = [pipe for _, pipe in children if _receive(pipe, time.monotonic() + 120)]
        deadline = time.monotonic() + OVERRUN * seconds
        answers = [answer for pipe in ready if (answer := _receive(pipe, deadline))]
    finally:
        for child, _ in children:
            child.kill()
            child.join()
    return max(answers, key=lambda answer: (len(answer.chosen), -answer.seconds), default=None)
