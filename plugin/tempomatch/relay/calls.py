"""The body of each Cypher procedure. Procedures.java has their signatures, Rows.java their rows."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from time import perf_counter

import pandas as pd

import tempomatch
from tempomatch.procedures.estimate import estimate
from tempomatch.procedures.gamma_edges import gamma_edges
from tempomatch.procedures.kernel import kernel, whole_of
from tempomatch.procedures.line_graph import counted_line_graph, gamma_edges_of, line_graph
from tempomatch.procedures.match import match
from tempomatch.procedures.result import Result, answer_of, instance_of
from tempomatch.procedures.sweep import sweep
from tempomatch.relay import catalog, columns
from tempomatch.relay.call import Call
from tempomatch.relay.columns import Batch
from tempomatch_core.errors import key_of
from tempomatch_core.model.line_graph import adjacency
from tempomatch_core.options import (
    KernelOptions,
    LineGraphOptions,
    RunOptions,
    SolverOptions,
    SweepOptions,
    WriteOptions,
)
from tempomatch_core.options.declaration import OptionSet


def _solved(call: Call) -> Result:
    result = match(call.source, call.options(SolverOptions), call.monitor)
    call.log(result.notes)
    return result


def _matching_stream(call: Call) -> Iterator[Batch]:
    result = _solved(call)
    return call.candidates(instance_of(result), answer_of(result))


def _matching_stats(call: Call, *groups: type[OptionSet]) -> Iterator[Batch]:
    options = call.options(SolverOptions, *groups)
    result = match(call.source, options, call.monitor)
    figures = result.summary() | {
        "measures": {key_of(name): value for name, value in result.measures.items()},
        "run": result.run,
        "relationships_written": result.relationships_written,
        "relationships_deleted": result.relationships_deleted,
    }
    configuration = call.configuration(options, result.parameters)
    return call.stats(figures, result.seconds, configuration, result.notes)


def _matching_reasons(
    call: Call, reasons: Callable[[Result], pd.DataFrame], *ends: str
) -> Iterator[Batch]:
    """The rows of `reasons`, with nodes in the columns `ends`."""
    result = _solved(call)
    instance, table = instance_of(result), reasons(result)
    names = pd.Index(instance.stream.vertices)
    numbers = {end: names.get_indexer(table[end]) for end in ends}
    elements = call.elements(instance, *numbers.values())
    table = table.assign(**{end: elements[which] for end, which in numbers.items()})
    return (columns.of_frame(table.iloc[rows]) for rows in columns.slices(len(table)))


def _matching_estimate(call: Call) -> Iterator[Batch]:
    options = call.options(SolverOptions)
    size = estimate(call.source, options)
    configuration = call.configuration(options, size.found.parameters)
    return call.stats(size.summary(), size.found.seconds, configuration, size.found.instance.notes)


def _gamma_edges_stream(call: Call) -> Iterator[Batch]:
    instance = gamma_edges(call.source, call.options()).instance
    call.log(instance.notes)
    return call.candidates(instance, instance.listing())


def _line_graph_stream(call: Call) -> Iterator[Batch]:
    instance = gamma_edges_of(line_graph(call.source, call.options(LineGraphOptions))).instance
    call.log(instance.notes)
    offsets, neighbours = adjacency(instance.problem)
    batches = call.candidates(instance, instance.listing())
    for rows, batch in zip(columns.slices(len(instance.problem)), batches, strict=True):
        numbers = list(range(rows.start, rows.stop))
        conflicts = [neighbours[offsets[each] : offsets[each + 1]].tolist() for each in numbers]
        yield batch | {"candidate": numbers, "conflicts": conflicts}


def _line_graph_stats(call: Call, *groups: type[OptionSet]) -> Iterator[Batch]:
    options, began = call.options(LineGraphOptions, *groups), perf_counter()
    graph = (line_graph if options.write else counted_line_graph)(call.source, options)
    found = gamma_edges_of(graph)
    rest = perf_counter() - began - found.seconds.read - found.seconds.build
    seconds = replace(found.seconds, **{"write" if options.write else "solve": rest})
    written = {
        "run": options.write,
        "nodes_written": len(found.instance.problem),
        "relationships_written": graph.conflict_count,
        "relationships_deleted": graph.relationships_deleted,
    }
    configuration = call.configuration(options, found.parameters)
    return call.stats(graph.summary() | written, seconds, configuration, graph.notes)


def _kernel_stream(call: Call) -> Iterator[Batch]:
    reduced = kernel(call.source, call.options(KernelOptions), call.monitor)
    call.log(reduced.notes)
    instance, stream = whole_of(reduced), reduced.stream
    elements = call.elements(instance, stream.source, stream.target)
    for rows in columns.slices(len(stream)):
        yield {
            "source": elements[stream.source[rows]].tolist(),
            "target": elements[stream.target[rows]].tolist(),
            "time": columns.times(instance.grid.clock, stream.time[rows]),
        }


def _kernel_stats(call: Call) -> Iterator[Batch]:
    options = call.options(KernelOptions)
    reduced = kernel(call.source, options, call.monitor)
    configuration = call.configuration(options, reduced.parameters)
    return call.stats(reduced.summary(), reduced.seconds, configuration, reduced.notes)


def _sweep_stream(call: Call) -> Iterator[Batch]:
    cells, rest = SweepOptions.split(call.argument or {})
    options = replace(call, argument=rest).options(SolverOptions)
    call.log()
    table = sweep(call.source, cells, options, call.monitor)
    unweighted = {"total_weight": table["size"], "weight_bound": table["upper_bound"]}
    yield columns.of_frame(table if "total_weight" in table else table.assign(**unweighted))


PROCEDURES: dict[str, Callable[[Call], Iterator[Batch]]] = {
    "matching.stream": _matching_stream,
    "matching.stats": _matching_stats,
    "matching.write": lambda call: _matching_stats(call, WriteOptions),
    "matching.unpaired": lambda call: _matching_reasons(call, Result.unpaired, "vertex"),
    "matching.unmet": lambda call: _matching_reasons(call, Result.unmet, "source", "target"),
    "matching.estimate": _matching_estimate,
    "gammaEdges.stream": _gamma_edges_stream,
    "lineGraph.stream": _line_graph_stream,
    "lineGraph.stats": _line_graph_stats,
    "lineGraph.write": lambda call: _line_graph_stats(call, RunOptions),
    "kernel.stream": _kernel_stream,
    "kernel.stats": _kernel_stats,
    "sweep.stream": _sweep_stream,
    "runs.list": catalog.runs_list,
    "runs.stream": catalog.runs_stream,
    "runs.verify": catalog.runs_verify,
    "runs.drop": catalog.runs_drop,
    "inspect": catalog.inspect,
    "version": lambda call: columns.of_rows({"version": tempomatch.__version__}),
}
