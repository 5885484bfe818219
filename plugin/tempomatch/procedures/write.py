"""Write what a job found back to the graph that it read, as a run."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from tempomatch.procedures.instance import Instance
from tempomatch.procedures.posing.tables import completed, gathered
from tempomatch.procedures.result import Result, answer_of, instance_of
from tempomatch.procedures.source import Source
from tempomatch.solvers.search import Monitor
from tempomatch.store import plans, recipes, runs, staging
from tempomatch.store.listings import columns_of, create_pairings
from tempomatch.store.source import GraphSource
from tempomatch.store.transaction import Graph, Transaction
from tempomatch.store.vertices import GraphStream
from tempomatch.store.zones import require_zone
from tempomatch_core.errors import DatabaseError, InputError, named
from tempomatch_core.model.stream import Stream
from tempomatch_core.options import Options
from tempomatch_cypher.schema import create_index
from tempomatch_cypher.statements import escape
from tempomatch_cypher.transaction import TooLargeError, fetch

Fill = Callable[[Transaction, runs.Run, GraphStream], None]


@dataclass(frozen=True)
class Written:
    """A run as it is stored, with how many relationships the write `created` and `deleted`."""

    run: runs.Run
    created: int
    deleted: int


@contextmanager
def reading(source: Source, options: Options) -> Iterator[tuple[Stream, Graph | None]]:
    """The source's stream and, if the options name a run, the graph to write it to in the block."""
    if (whole := graph_to_write(source, options)) is None or options.write is None:
        yield gathered(source, options), None
        return
    with GraphSource(whole).reading_to_write(options) as (stream, graph):
        whole_stream = completed(stream, options)
        require_zone(graph, whole_stream.kind, options.timezone)
        yield whole_stream, graph
    index_runs(whole, options.write)


def graph_to_write(source: Source, options: Options) -> Graph | None:
    """The source's graph if the options name a run, which is checked before any work is spent."""
    if options.write is None:
        return None
    if not isinstance(source, GraphSource):
        raise _no_graph()
    escape(options.write_relationship_type)
    runs.require_replaceable(source.graph, options.write)
    return source.graph


def index_runs(graph: Graph, name: str) -> None:
    """Index the property `run` of a run's types. The run is whole without, so this may fail."""
    if not graph.owns_transactions:
        return
    with suppress(DatabaseError, InputError):
        run = fetch(graph, partial(runs.find_run, name=name))
        for relationship_type in run.relationship_types:
            create_index(graph, relationship_type, "run")


def write_result(
    graph: Graph, result: Result, options: Options, monitor: Monitor | None = None
) -> Written:
    """Write a matching that was found with these options as the run `options.write`.

    One that is too large for a transaction is staged only if the options allow it, because a
    query that asks for the run's name alone would find none of its pairings. Nor is one
    that is written over the run that it keeps.
    """
    instance, answer = instance_of(result), answer_of(result)
    unsaid = {"seconds"} | ({"total_weight", "weight_bound"} if answer.weight is None else set())
    run, stream = _described(
        graph,
        instance,
        options,
        kind=runs.MATCHING,
        relationship_types=(options.write_relationship_type,),
        figures={name: value for name, value in result.summary().items() if name not in unsaid},
        parameters=result.parameters,
    )
    run = replace(
        run,
        columns=tuple(columns_of(answer)),
        plan=1 if options.given("keep", "keep_run") else None,
        bipartite=stream.is_target is not None,
        format=recipes.format_of(stream, options),
    )
    if stream.plan is not None and stream.plan.name == run.name:
        run = plans.successor(run, stream.plan, options)
        return Written(run, *plans.write_over(graph, run, stream, instance.grid, answer))

    def fill(transaction: Transaction, run: runs.Run, part: slice) -> None:
        create_pairings(transaction, run, stream, instance.grid, answer.subset(part))

    may_stage = options.stage and graph.owns_transactions
    if result.size <= staging.MOST_AT_ONCE or not may_stage:
        try:
            deleted = runs.write_run(graph, run, partial(fill, run=run, part=slice(None)))
            return Written(run, result.size, deleted)
        except TooLargeError as error:
            if not may_stage:
                raise TooLargeError(
                    f"{error} From Python or the command line, "
                    f"{named('stage')} writes a large matching in batches."
                ) from None
    note = (monitor or Monitor()).on_note
    run, deleted = staging.write_staged(graph, run, result.size, fill, note)
    return Written(run, result.size, deleted)


def write_instance(
    graph: Graph,
    instance: Instance,
    options: Options,
    fill: Fill,
    *,
    kind: str,
    relationship_types: tuple[str, ...],
    figures: dict[str, Any],
    parameters: dict[str, Any],
    node_label: str | None = None,
) -> int:
    """Write the run `options.write`, whose relationships and nodes `fill` creates.

    Returns how many relationships the run that it replaces had.
    """
    if options.keep_run == options.write:
        raise InputError(
            f"Candidates would take the place of the pairings in {named('keep_run')}. "
            "Write them under another name."
        )
    run, stream = _described(
        graph, instance, options, kind, relationship_types, figures, parameters, node_label
    )
    return runs.write_run(graph, run, lambda transaction: fill(transaction, run, stream))


def _described(
    graph: Graph,
    instance: Instance,
    options: Options,
    kind: str,
    relationship_types: tuple[str, ...],
    figures: dict[str, Any],
    parameters: dict[str, Any],
    node_label: str | None = None,
) -> tuple[runs.Run, GraphStream]:
    """The run to write, and the stream whose nodes it goes onto, if it can be written."""
    stream = instance.stream
    if not isinstance(stream, GraphStream) or options.write is None:
        raise _no_graph()
    if graph.owns_transactions and not stream.is_keyed:
        raise InputError(
            f"Some vertices have no {stream.key!r}, so their nodes cannot be found again. "
            "Name a key that all have, or name the run when the job is started."
        )
    for name in set(relationship_types) & set(stream.types):
        raise InputError(
            f"{name} is the type that is read, so a run cannot be written as it. "
            f"Choose another with {named('write_relationship_type')}."
        )
    run = runs.Run(
        name=options.write,
        kind=kind,
        relationship_types=relationship_types,
        node_label=node_label,
        time_kind=stream.kind,
        figures=figures,
        parameters=recipes.graph_options(options) | parameters,
        tables=recipes.tables_of(stream, options),
        key=stream.key,
        time_unit=instance.grid.clock.unit,
    )
    return run, stream


def _no_graph() -> InputError:
    return InputError(
        "A run is written onto the graph that was read, and this job reads a file. Load the file "
        f"first (`tempomatch load`) and name its {named('relationship_type')}, "
        f"or save the answer as a file."
    )
