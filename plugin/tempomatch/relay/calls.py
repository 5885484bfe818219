"""The body of each Cypher procedure. Procedures.java has their signatures, Rows.java their rows."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import UTC
from time import perf_counter
from typing import Any

import numpy as np

import tempomatch
from tempomatch.procedures.estimate import estimate
from tempomatch.procedures.gamma_edges import gamma_edges
from tempomatch.procedures.instance import Instance
from tempomatch.procedures.kernel import kernel, whole_of
from tempomatch.procedures.line_graph import counted_line_graph, gamma_edges_of, line_graph
from tempomatch.procedures.match import match
from tempomatch.procedures.result import Seconds, answer_of, instance_of
from tempomatch.procedures.sweep import records, sweep
from tempomatch.relay import columns
from tempomatch.relay.columns import Batch
from tempomatch.solvers.search import Monitor
from tempomatch.store import runs, vertices
from tempomatch.store.source import GraphSource
from tempomatch.store.transaction import Within
from tempomatch_core.arrays import Array
from tempomatch_core.errors import InputError
from tempomatch_core.model.line_graph import adjacency
from tempomatch_core.model.listing import Listing
from tempomatch_core.options import (
    GraphOptions,
    KernelOptions,
    LineGraphOptions,
    ModelOptions,
    Options,
    RunOptions,
    SolverOptions,
    SweepOptions,
    WriteOptions,
)
from tempomatch_core.options.declaration import OptionSet


@dataclass(frozen=True)
class Call:
    """The caller's transaction, and the argument that was passed."""

    graph: Within
    argument: Any
    monitor: Monitor

    @property
    def source(self) -> GraphSource:
        return GraphSource(self.graph)

    def options(self, *groups: type[OptionSet]) -> Options:
        """The configuration, which may have the keys of the graph, the problem and `groups`."""
        given = self.argument or {}
        options = Options.parse(given, GraphOptions, ModelOptions, *groups, camel=True)
        if options.write is None and any("write" in group.model_fields for group in groups):
            raise InputError("Name the run to write, as in {run: 'weekly'}.")
        return options

    def elements(self, instance: Instance, *ends: Array) -> Array:
        """The element ids of the vertices in `ends`, indexed by vertex."""
        stream = instance.stream
        assert isinstance(stream, vertices.GraphStream)
        if stream.element_ids is not None:
            return stream.element_ids
        return vertices.locate(self.graph.transaction, stream, np.concatenate(ends))

    def candidates(self, instance: Instance, some: Listing) -> Iterator[Batch]:
        elements = self.elements(instance, some.source, some.target)
        for rows in columns.slices(len(some)):
            yield columns.of_candidates(some.subset(rows), instance.grid, elements)

    def log(self, notes: tuple[str, ...]) -> None:
        """A stream has no column for notes."""
        for note in notes:
            self.monitor.on_note(note)


def _configuration(parameters: Mapping[str, Any], given: Options | None = None) -> dict[str, Any]:
    """The options of a job, as a map that would repeat it."""
    if given is not None:
        parameters = given.model_dump(mode="json", include=given.model_fields_set) | {**parameters}
    known = Options.model_fields
    return {Options.key_of(name): value for name, value in parameters.items() if name in known}


def _millis(seconds: Seconds) -> dict[str, int]:
    steps = {
        "pre_processing_millis": seconds.read + seconds.build,
        "compute_millis": seconds.solve,
        "write_millis": seconds.write,
    }
    return {name: round(spent * 1000) for name, spent in steps.items()}


def _stats(
    summary: Mapping[str, Any],
    seconds: Seconds,
    configuration: dict[str, Any],
    notes: tuple[str, ...],
    **more: Any,
) -> Iterator[Batch]:
    common = {"configuration": configuration, "notes": notes}
    return columns.of_rows({**summary, **_millis(seconds), **common, **more})


def _matching_stream(call: Call) -> Iterator[Batch]:
    result = match(call.source, call.options(SolverOptions), call.monitor)
    call.log(result.notes)
    instance = instance_of(result)
    return call.candidates(instance, answer_of(result))


def _matching_stats(call: Call, *groups: type[OptionSet]) -> Iterator[Batch]:
    options = call.options(SolverOptions, *groups)
    result = match(call.source, options, call.monitor)
    configuration = _configuration(result.parameters, options)
    written = {"run": result.run, "relationships_written": result.size}
    return _stats(result.summary(), result.seconds, configuration, result.notes, **written)


def _matching_estimate(call: Call) -> Iterator[Batch]:
    options = call.options(SolverOptions)
    size = estimate(call.source, options)
    configuration = _configuration(size.found.parameters, options)
    return _stats(size.summary(), size.found.seconds, configuration, size.found.instance.notes)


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
    }
    configuration = _configuration(found.parameters, options)
    return _stats(graph.summary(), seconds, configuration, graph.notes, **written)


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
    configuration = _configuration(reduced.parameters, options)
    return _stats(reduced.summary(), reduced.seconds, configuration, reduced.notes)


def _sweep_stream(call: Call) -> Iterator[Batch]:
    cells, rest = SweepOptions.split(call.argument or {})
    options = Call(call.graph, rest, call.monitor).options(SolverOptions)
    table = sweep(call.source, cells, options, call.monitor)
    return columns.of_rows(*records(table))


def _runs_list(call: Call) -> Iterator[Batch]:
    figures = ("size", "upper_bound", "gap", "status", "algorithm")
    rows = (
        {
            "name": run.name,
            "kind": run.kind,
            **{name: run.figures.get(name) for name in figures},
            "relationship_types": run.relationship_types,
            "created_at": run.created_at.astimezone(UTC),
            "configuration": _configuration(run.parameters),
        }
        for run in runs.list_runs(call.graph)
    )
    return columns.of_rows(*rows)


def _runs_drop(call: Call) -> Iterator[Batch]:
    name = call.argument
    if isinstance(name, dict) and set(name) == {"run"}:
        name = name["run"]
    if not isinstance(name, str):
        raise InputError("Name the run to drop, as in 'weekly' or {run: 'weekly'}.")
    run, deleted = runs.drop_run(call.graph, name)
    return columns.of_rows({"name": run.name, "relationships_deleted": deleted})


PROCEDURES: dict[str, Callable[[Call], Iterator[Batch]]] = {
    "matching.stream": _matching_stream,
    "matching.stats": _matching_stats,
    "matching.write": lambda call: _matching_stats(call, WriteOptions),
    "matching.estimate": _matching_estimate,
    "gammaEdges.stream": _gamma_edges_stream,
    "lineGraph.stream": _line_graph_stream,
    "lineGraph.stats": _line_graph_stats,
    "lineGraph.write": lambda call: _line_graph_stats(call, RunOptions),
    "kernel.stream": _kernel_stream,
    "kernel.stats": _kernel_stats,
    "sweep.stream": _sweep_stream,
    "runs.list": _runs_list,
    "runs.drop": _runs_drop,
    "version": lambda call: columns.of_rows({"version": tempomatch.__version__}),
}
