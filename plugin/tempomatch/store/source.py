"""A graph as the source of a stream."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from tempomatch.store import catalog, vertices
from tempomatch.store.query import read_query
from tempomatch.store.rows import Haul
from tempomatch.store.slabs import TypeReader
from tempomatch.store.transaction import Graph, Transaction, Within
from tempomatch.store.vertices import GraphStream
from tempomatch_core.errors import InputError, named
from tempomatch_core.model.stream import magnitude_of
from tempomatch_core.options import Options
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.kinds import TimeKind
from tempomatch_core.time.window import Window
from tempomatch_cypher.schema import DEFAULT_KEY
from tempomatch_cypher.statements import statement


@dataclass(frozen=True)
class GraphSource:
    """The timed edges that the options point at: relationship types, or a query."""

    graph: Graph

    def read(self, options: Options) -> GraphStream:
        """At least the rows that touch the options' window. It creates nothing."""
        with self.graph.begin() as transaction:
            return _read(transaction, options)

    @contextmanager
    def reading_to_write(self, options: Options) -> Iterator[tuple[GraphStream, Graph]]:
        """The stream, and the graph through which to write what is made of it.

        An element id holds for one transaction. If some vertex has no key by which to recognise
        it later, the transaction therefore stays open until the block ends. Otherwise none does.
        """
        with self.graph.begin(write=True) as transaction:
            stream = _read(transaction, options)
            vertices.require_nodes(stream)
            if not stream.is_keyed:
                yield stream, Within(transaction)
                return
        yield stream, self.graph


def _read(transaction: Transaction, options: Options) -> GraphStream:
    haul = Haul()
    if options.query is None:
        layouts = catalog.layouts(transaction, options)
        kind = _read_types(transaction, layouts, options, haul)
        return stream_of_haul(transaction, haul, kind, layouts, options)
    _require_query_alone(options)
    are_nodes = read_query(transaction, options.query, options.end_time_property, haul)
    return stream_of_haul(transaction, haul, None, [], options, are_nodes=are_nodes)


def stream_of_haul(
    transaction: Transaction,
    haul: Haul,
    kind: TimeKind | None,
    layouts: list[catalog.Layout],
    options: Options,
    *,
    are_nodes: bool = True,
) -> GraphStream:
    """Check what was read of some types, or without `layouts` of a query, and name its vertices."""
    key = next((layout.key for layout in layouts if layout.key), options.key or DEFAULT_KEY)
    labels = layouts[0].labels if layouts else catalog.labels_of(transaction, options)
    rows = haul.rows(transaction, kind, skip=options.skip_bad_rows)
    found, source, target = vertices.number(
        transaction, rows.source, rows.target, key if are_nodes else None
    )
    _require_key(transaction, found, options)
    return GraphStream(
        found.names,
        source,
        target,
        rows.time,
        rows.kind,
        max(haul.magnitude, magnitude_of(rows.time)),
        rows.end,
        (*haul.notes, *found.notes),
        element_ids=found.elements if are_nodes else None,
        keys=found.keys,
        key=key,
        types=tuple(layout.type for layout in layouts),
        labels=tuple(labels),
    )


def _read_types(
    transaction: Transaction, layouts: list[catalog.Layout], options: Options, haul: Haul
) -> TimeKind | None:
    """Seek the window if all times are of one kind, which is returned. Else read them all."""
    readers = [TypeReader(transaction, layout, haul) for layout in layouts]
    ranges = [reader.extremes() for reader in readers]
    kind = ranges[0].kind
    if kind is None or any(ends.kind is not kind for ends in ranges):
        for reader in readers:
            reader.read_all()
        return None
    haul.magnitude = max(abs(tick) for ends in ranges for tick in (ends.first, ends.last))
    window = Window.of(Clock.of(kind, haul.magnitude, options), options)
    for reader, ends in zip(readers, ranges, strict=True):
        reader.read_window(ends, kind, window)
    return kind


def _require_query_alone(options: Options) -> None:
    if options.relationship_type is not None or options.time_property is not None:
        raise InputError(
            "A query takes the place of the relationship type and the time property. "
            "Give those, or the query."
        )


def _require_key(transaction: Transaction, found: vertices.Vertices, options: Options) -> None:
    if options.key and len(found.keys) and all(key is None for key in found.keys):
        elements = found.elements[: catalog.SAMPLE].tolist()
        rows = transaction.run(statement("catalog/keys"), {"elements": elements})
        raise InputError(
            f"No vertex has the property {options.key!r}. "
            f"{catalog.there_are('properties', [row['name'] for row in rows])} "
            f"Name one with {named('key')}."
        )
