"""The relationship types of a graph, and which of their properties could be the time."""

from dataclasses import dataclass

from tempomatch.store import catalog
from tempomatch.store.layouts import Layout, layouts_of
from tempomatch.store.runs import owned_types
from tempomatch.store.transaction import Graph, Transaction
from tempomatch_core.errors import named
from tempomatch_core.options import GraphOptions
from tempomatch_cypher.schema import is_indexed
from tempomatch_cypher.statements import statement
from tempomatch_cypher.transaction import fetch
from tempomatch_loaders.graph.relationship_types import extremes
from tempomatch_loaders.graph.unfinished import unfinished_notes


@dataclass(frozen=True)
class TypeOverview:
    """`time` is the likeliest time property, and `indexed` says whether an index serves it.

    `end` is the likeliest end of that time. `place` is the label of the targets, where the type
    looks like visits: intervals that lead from nodes of some labels to nodes of another.
    """

    name: str
    size: int
    labels: list[str]
    source_labels: list[str]
    target_labels: list[str]
    time: str | None
    end: str | None
    place: str | None
    other_times: list[str]
    indexed: bool | None
    notes: tuple[str, ...]


def overview(graph: Graph, options: GraphOptions) -> list[TypeOverview]:
    """The types that the options name, or else all that are not those of runs."""

    def read(transaction: Transaction) -> list[TypeOverview]:
        if options.relationship_type is not None:
            layouts = layouts_of(transaction, options)
        else:
            owned = owned_types(transaction)
            layouts = [
                layout
                for name in catalog.relationship_types(transaction)
                if name not in owned
                for layout in layouts_of(transaction, _of_type(name, options))
            ]
        return [_overview(transaction, layout, options) for layout in layouts]

    return fetch(graph, read)


def _of_type(name: str, options: GraphOptions) -> GraphOptions:
    """Among all types, one that lacks a property is no fault."""
    where = {"relationship_type": [name], "label": options.label, "key": options.key}
    return GraphOptions.parse(where | {"time_property": options.time_property})


def _overview(transaction: Transaction, layout: Layout, options: GraphOptions) -> TypeOverview:
    found = catalog.sample(transaction, layout.type)
    times = [name for name in found.times() if name not in layout.columns.carried.values()]
    time = layout.time if options.time_property or layout.time in times else next(iter(times), None)
    end = options.end_time_property or layout.end or (time and found.end_of(time))
    place = next(iter(layout.places), None)
    apart = [label for label in found.target_labels if label not in found.source_labels]
    if end and not layout.loaded and found.source_labels and apart == found.target_labels:
        place = place or "|".join(apart) or None
    indexed, notes = _index(transaction, layout, time)
    return TypeOverview(
        layout.type,
        layout.size,
        found.labels,
        found.source_labels,
        found.target_labels,
        time,
        end,
        place,
        [name for name in times if name not in (time, layout.end)],
        indexed,
        (*unfinished_notes(layout.loaded), *notes),
    )


def _index(
    transaction: Transaction, layout: Layout, time: str | None
) -> tuple[bool | None, list[str]]:
    """Whether an index serves the time, and advice if none does."""
    if time is None:
        return None, [
            f"No property looks like a time. If the time is on a node, use {named('query')}. "
            f"If these are wishes, give {named('availability')}."
        ]
    indexed = is_indexed(transaction, layout.type, time)
    ends = extremes(transaction, layout.type, time, layout.labels, layout.places, indexed=indexed)
    seekable = ends is not None and ends.kind is not None
    indexed = indexed and seekable
    return indexed, [] if indexed or ends is None else [_index_advice(layout.type, time, seekable)]


def _index_advice(name: str, time: str, seekable: bool) -> str:
    if not seekable:
        return "No index can serve times that are text, lists or of mixed kinds."
    create = statement("indexes/range", type=name, property=time)
    return f"Every window scans all of it. This index would serve: {create}"
