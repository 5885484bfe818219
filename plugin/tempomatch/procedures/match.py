"""The main job: read a window, build its candidates, solve, write back."""

from dataclasses import replace
from time import perf_counter

from tempomatch.extras import require_extra
from tempomatch.procedures.instance import Instance, build, parameters_of
from tempomatch.procedures.posing.rules import require_model, require_plain
from tempomatch.procedures.remarks import measures_of, remarks
from tempomatch.procedures.result import Result, Seconds
from tempomatch.procedures.source import Source
from tempomatch.procedures.write import graph_to_write, index_runs, reading, write_result
from tempomatch.solvers.search import Monitor, Search
from tempomatch.solvers.table import Algorithm, algorithm_named
from tempomatch.store.transaction import Graph
from tempomatch_core.errors import TempomatchError
from tempomatch_core.jit import announcing_compilation
from tempomatch_core.model.problem import Problem
from tempomatch_core.options import Options

COMPILING = (
    "Compiling the parts of the solver that this job needs. They are kept for later jobs, "
    "and the wait does not count towards the time limit."
)


def match(source: Source, options: Options, monitor: Monitor | None = None) -> Result:
    """Find a matching of the source's stream, and write it back if the options name a run.

    If the write fails, the error carries the result.
    """
    require_model(options, getattr(source, "data", None))
    require_algorithm(options)
    monitor = monitor or Monitor()
    if options.scheduler is not None:
        return _match_on_cluster(source, options, monitor)
    began, result = perf_counter(), None
    try:
        with reading(source, options) as (stream, graph):
            read = perf_counter()
            instance = build(stream, options)
            result = solve(instance, options, monitor, Seconds(read - began, perf_counter() - read))
            return result if graph is None else _written(graph, result, options, monitor)
    except TempomatchError as error:
        error.result = result
        raise


def _match_on_cluster(source: Source, options: Options, monitor: Monitor) -> Result:
    require_extra("dask")
    from tempomatch.procedures.cluster import solve_on_cluster

    graph = graph_to_write(source, options)
    result = solve_on_cluster(source, options, monitor)
    if graph is None or options.write is None:
        return result
    try:
        result = _written(graph, result, options.model_copy(update={"stage": True}), monitor)
    except TempomatchError as error:
        error.result = result
        raise
    index_runs(graph, options.write)
    return result


def _written(graph: Graph, result: Result, options: Options, monitor: Monitor) -> Result:
    began = perf_counter()
    written = write_result(graph, result, options, monitor)
    seconds = replace(result.seconds, write=perf_counter() - began)
    return replace(
        result,
        run=options.write,
        relationships_written=written.created,
        relationships_deleted=written.deleted,
        seconds=seconds,
    )


def solve(
    instance: Instance,
    options: Options,
    monitor: Monitor | None = None,
    seconds: Seconds | None = None,
) -> Result:
    """Run the options' algorithm on an instance that took `seconds` to make."""
    seconds, problem = seconds or Seconds(), instance.problem
    algorithm = require_algorithm(options, problem)
    search = Search(options, monitor)
    with announcing_compilation(lambda: search.monitor.on_note(COMPILING)):
        solution = algorithm.solve(problem, search)
    seconds = Seconds(seconds.read, seconds.build, search.elapsed)
    kept = 0 if problem.kept is None else len(problem.kept)
    measures = measures_of(instance, solution.chosen)
    return Result(
        size=kept + solution.size,
        upper_bound=kept + solution.upper_bound,
        algorithm=options.algorithm,
        vertices=instance.edges.linked_vertices(),
        timed_edges=len(instance.edges),
        candidates=len(problem),
        seconds=seconds,
        measures=measures,
        parameters=parameters_of(instance, options),
        notes=(*instance.notes, *solution.notes, *remarks(instance, solution.chosen)),
        history=tuple(search.history),
        _instance=instance,
        _solution=solution,
    )


def require_algorithm(options: Options, problem: Problem | None = None) -> Algorithm:
    """The options' algorithm, unless there is something that it cannot honour."""
    algorithm = algorithm_named(options.algorithm)
    if not algorithm.takes_rules:
        require_plain(f"The algorithm {algorithm.name}", options, problem)
    return algorithm
