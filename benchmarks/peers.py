"""General solvers on our problem, each in child processes with a cap on memory and time.

A peer's clock starts when its input is ready: the line graph for KaMIS, the rows for the others.
The peers that have no threads are run once on each core, with different seeds, and the best counts.
Where candidates lie in many rows, CP-SAT is also given optional intervals, and the better counts.
"""

import os
import resource
import time
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import partial
from math import floor
from multiprocessing import get_context

import numpy as np

from tempomatch.solvers.auto.sweeping import sweep
from tempomatch_core.model.line_graph import adjacency
from tempomatch_core.model.resources import resources
from tempomatch_core.model.rows import Rows
from tempomatch_core.model.rules import ENDLESS

MEMORY_CAP = 10 * 2**30
OVERRUN = 2.0  # An answer counts until this multiple of the time limit; then the peer is killed.
# On a plain problem with a larger matrix, neither exact peer has given any answer in time.
MOST_ENTRIES = 5_000_000
_MANY_ROWS = 20


@dataclass
class Answer:
    chosen: np.ndarray
    bound: int | None
    seconds: float = 0.0
    value: float = 0.0


def _kamis(method, problem, seconds, cores, seed):
    from chszlablib import Graph, IndependenceProblems

    if problem.is_plain:
        graph = Graph.from_csr(*adjacency(problem))
    else:
        matrix = _row_matrix(problem)[0].astype(bool)
        conflicts = (matrix.T @ matrix).tocsr()
        conflicts.setdiag(False)
        conflicts.eliminate_zeros()
        conflicts.sort_indices()
        graph = Graph.from_csr(conflicts.indptr, conflicts.indices, node_weights=_weights(problem))
    extra = {
        "chils": {"num_concurrent": cores},
        "online_mis": {"ils_iterations": 2**31 - 1},  # Its default stops long before the limit.
        "redumis": {},
    }[method]
    solve = partial(getattr(IndependenceProblems, method), graph, seconds, seed=seed, **extra)
    return lambda: Answer(np.sort(solve().vertices), None)


def _weights(problem):
    """Those of the benchmark are whole."""
    weight = np.ones(len(problem)) if problem.weight is None else problem.weight
    return weight.astype(np.int64)


def _row_matrix(problem):
    from scipy.sparse import csc_array

    rows = Rows.of(problem)
    offsets, numbers = rows.by_candidate()
    shape = (rows.count, len(problem))
    matrix = csc_array((np.ones(len(numbers)), numbers, offsets), shape=shape).tocsr()
    binds = np.diff(matrix.indptr) > rows.limits
    return matrix[binds], rows.limits[binds]


def _with_rows(model, problem):
    """Returns the variables of the objective, their weights, and a reader of solutions."""
    (matrix, limits), taken = _row_matrix(problem), [model.new_bool_var("") for _ in problem.start]
    for row, limit in zip(np.split(matrix.indices, matrix.indptr[1:-1]), limits, strict=True):
        if limit == 1:
            model.proto.constraints.add().at_most_one.literals.extend(row.tolist())
        else:
            model.add(sum(taken[candidate] for candidate in row) <= int(limit))
    return (
        taken,
        _weights(problem),
        lambda solver: np.flatnonzero(list(solver.response_proto.solution)),
    )


def _with_intervals(model, problem):
    """Candidates of one request that differ only in their starts are one sliding interval."""
    from ortools.sat.python import cp_model

    request = np.full(len(problem), -1) if problem.request is None else problem.request
    request = np.where(request < 0, -1 - np.arange(len(problem)), request)
    columns = [request, problem.source, problem.target, problem.lengths, _weights(problem)]
    _, first, group = np.unique(np.array(columns), axis=1, return_index=True, return_inverse=True)
    groups = np.split(np.argsort(group, kind="stable"), np.cumsum(np.bincount(group))[:-1])
    since, taken = problem.start - problem.start[0], [model.new_bool_var("") for _ in groups]
    domains = (cp_model.Domain.from_values(since[members].tolist()) for members in groups)
    starts = [model.new_int_var_from_domain(domain, "") for domain in domains]
    for kind in resources(problem):
        holders = defaultdict(list)
        for side, at in np.argwhere(kind.held[:, first] >= 0):
            holders[kind.held[side, first[at]]].append((at, int(kind.slots[side, first[at]])))
        for number, held in holders.items():
            limit = int(min(kind.limit[number], len(held)))
            if held[0][1] == ENDLESS:
                model.add(sum(taken[at] for at, _ in held) <= limit)
                continue
            new = model.new_optional_fixed_size_interval_var
            intervals = [new(starts[at], slots, taken[at], "") for at, slots in held]
            if limit == 1:
                model.add_no_overlap(intervals)
            else:
                model.add_cumulative(intervals, [1] * len(intervals), limit)

    def read(solver):
        present = (at for at, variable in enumerate(taken) if solver.value(variable))
        found = [groups[at][since[groups[at]] == solver.value(starts[at])][0] for at in present]
        return np.sort(np.array(found, dtype=np.int64))

    return taken, _weights(problem)[first], read


def _cp_sat(posed, problem, seconds, cores, seed):
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    taken, weights, read = posed(model, problem)
    model.maximize(cp_model.LinearExpr.weighted_sum(taken, weights.tolist()))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = cores
    solver.parameters.random_seed = seed

    def solve():
        if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return None
        return Answer(read(solver), floor(solver.best_objective_bound + 1e-6))

    return solve


def _highs(problem, seconds, cores, seed):
    import highspy

    (matrix, limits), highs = _row_matrix(problem), highspy.Highs()
    options = {"output_flag": False, "mip_rel_gap": 0.0, "threads": cores, "parallel": "on"}
    for name, value in (options | {"time_limit": float(seconds), "random_seed": seed}).items():
        highs.setOptionValue(name, value)
    rows, count = matrix.shape
    columns = np.arange(count, dtype=np.int32)
    highs.addVars(count, np.zeros(count), np.ones(count))
    highs.changeColsCost(count, columns, _weights(problem) * 1.0)
    highs.changeColsIntegrality(count, columns, np.ones(count, dtype=np.uint8))
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    bounds = (np.full(rows, -np.inf), limits * 1.0)
    highs.addRows(rows, *bounds, matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data)

    def solve():
        highs.run()
        if not highs.getSolution().value_valid:
            return None
        chosen = np.flatnonzero(np.array(highs.getSolution().col_value) > 0.5)
        return Answer(chosen, floor(min(highs.getInfo().mip_dual_bound, 2**53) + 1e-6))

    return solve


def _sweep(problem, seconds, cores, seed):
    """One pass that pairs first, in each slot, the free vertices with the fewest free partners."""
    sweep(problem.subset(slice(1)))  # Loads its code.
    return lambda: Answer(sweep(problem), None)


PEERS = {
    "sweep": _sweep,
    "HiGHS": _highs,
    "CP-SAT": partial(_cp_sat, _with_rows),
    "online_mis": partial(_kamis, "online_mis"),
    "redumis": partial(_kamis, "redumis"),
    "chils": partial(_kamis, "chils"),
}
_WITHOUT_THREADS = {"online_mis", "redumis"}


def _child(pipe, peer, problem, seconds, cores, seed):
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    os.environ["OMP_NUM_THREADS"] = str(cores)
    for stream in (1, 2):  # The peers print from C++.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    solve = peer(problem, seconds, cores, seed)
    pipe.send("ready")
    began = time.perf_counter()
    if answer := solve():
        answer.seconds = time.perf_counter() - began
        answer.value = problem.value(answer.chosen)
    pipe.send(answer)


def _receive(pipe, deadline):
    try:
        return pipe.recv() if pipe.poll(max(deadline - time.monotonic(), 0)) else None
    except EOFError:  # It crashed, or ran out of memory.
        return None


def is_suited(name, problem):
    """Whether there is a point in running this peer."""
    rows = Rows.of(problem)
    if name in ("CP-SAT", "HiGHS"):
        return not problem.is_plain or rows.entries() <= MOST_ENTRIES
    return bool((rows.limits == 1).all())


def run_peer(name, problem, seconds, cores):
    """The peer's best answer, or None where it gave none in time."""
    peers, copies = [PEERS[name]], cores if name in _WITHOUT_THREADS else 1
    is_long = not problem.is_plain and Rows.of(problem).entries() > _MANY_ROWS * len(problem)
    if name == "CP-SAT" and is_long:
        peers.append(partial(_cp_sat, _with_intervals))
    # Only the candidates that are worth something, as not every peer takes the others.
    useful = np.flatnonzero(_weights(problem) > 0)
    part = problem.subset(useful)
    answers = [answer for peer in peers for answer in _answers(peer, copies, part, seconds, cores)]
    best = max(answers, key=lambda answer: (answer.value, -answer.seconds), default=None)
    return best and replace(best, chosen=useful[best.chosen])


def _answers(peer, copies, problem, seconds, cores):
    context = get_context("forkserver")
    context.set_forkserver_preload([__name__])
    children = []
    for seed in range(copies):
        ours, theirs = context.Pipe(duplex=False)
        child = context.Process(target=_child, args=(theirs, peer, problem, seconds, cores, seed))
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
    return answers
