"""A graph as the source of a stream."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from tempomatch.store import beside, vertices
from tempomatch.store.columns import CARRIED
from tempomatch.store.plans import with_plan
from tempomatch.store.relationships import read_types
from tempomatch.store.returned import read_returned
from tempomatch.store.streams import Origin
from tempomatch.store.transaction import Graph, Transaction, Within
from tempomatch.store.turns import claiming
from tempomatch.store.vertices import GraphStream
from tempomatch_core.errors import InputError, named
from tempomatch_core.model.stream import Stream
from tempomatch_core.options import Options
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.window import Window
from tempomatch_cypher.transaction import TransientError, fetch
from tempomatch_loaders.graph.times import as_parameter

_CARRIED = [f"{role}_property" for role in CARRIED]


@dataclass(frozen=True)
class GraphSource:
    """The rows that the options point at: relationship types, a query, maps, or a calendar alone.

    With `first_format`, a query is read as it was for the runs of that format.
    """

    graph: Graph
    first_format: bool = False

    def read(self, options: Options) -> GraphStream:
        """At least the rows that touch the options' window. It creates nothing."""
        return fetch(self.graph, partial(self._read, options))

    def window(self, options: Options) -> Stream:
        """Exactly the rows of the options' window, and the wishes, which are in every window."""
        stream = self.read(options)
        window = Window.of(Clock.of(stream.kind, stream.magnitude, options), options)
        if stream.timeless is not None and window.start is not None:
            time = np.where(stream.timeless, as_parameter(window.start), stream.time)
            stream = replace(stream, time=time)
        return window.cut(stream)

    @contextmanager
    def reading_to_write(self, options: Options) -> Iterator[tuple[GraphStream, Graph]]:
        """The stream, and the graph through which to write what is made of it.

        An element id holds for one transaction. If some vertex has no key by which to recognise
        it later, the transaction therefore stays open until the block ends. Otherwise none does.
        """
        with ExitStack() as claim, ExitStack() as reading:
            graph = _LeftOpen(self.graph, reading)
            stream, transaction = fetch(graph, lambda one: (self._read(options, one), one))
            vertices.require_nodes(stream)
            if stream.is_keyed:
                with suppress(TransientError):  # It has only read.
                    reading.close()
                yield stream, self.graph
            else:
                claim.enter_context(claiming(self.graph, str(options.write)))
                yield stream, Within(transaction)

    def _read(self, options: Options, transaction: Transaction) -> GraphStream:
        _require_a_use(options)
        if options.given("query", "rows"):
            stream = read_returned(transaction, options, first_format=self.first_format)
        elif _is_calendar_alone(options):
            stream = beside.read_calendar_alone(transaction, options)
        else:
            stream = read_types(transaction, options)
        origin = Origin(key=stream.key)
        tables: dict[str, Any] = {
            name: beside.read_calendar(transaction, name, origin, options)
            for name in options.given("availability", "busy")
            if getattr(stream.beside, name) is None
        }
        sides = replace(origin, bipartite=stream.is_target is not None)
        tables["kept"] = beside.read_kept_maps(transaction, sides, options)
        rules = beside.read_vertex_rules(transaction, stream, options)
        tables["vertex_rules"] = rules + beside.read_rule_maps(transaction, stream, options) or None
        stream = replace(stream, beside=replace(stream.beside, **tables), node_rules=len(rules))
        if stream.element_ids is None:
            stream = _with_ids_checked(transaction, stream, options)
        return stream if options.keep_run is None else with_plan(transaction, stream, options)


@dataclass(frozen=True)
class _LeftOpen:
    """A graph whose transactions may write, and unless they fail stay open until `stack` closes."""

    graph: Graph
    stack: ExitStack

    @property
    def owns_transactions(self) -> bool:
        return self.graph.owns_transactions

    @contextmanager
    def begin(self, *, write: bool = False) -> Iterator[Transaction]:
        with ExitStack() as attempt:
            yield attempt.enter_context(self.graph.begin(write=True))
            self.stack.enter_context(attempt.pop_all())


def _is_calendar_alone(options: Options) -> bool:
    return options.availability is not None and not options.given(
        "relationship_type", "query", "rows"
    )


def _require_a_use(options: Options) -> None:
    """Refuse the options that have no meaning for this kind of source."""

    def refuse(names: list[str], why: str) -> None:
        for name in options.given(*names):
            raise InputError(f"{why}, so {named(name)} has no use. Leave it out.")

    if options.query is not None:
        why = "A query takes the place of the relationship type and the time property"
        refuse(["relationship_type", "time_property", "rows"], why)
    elif options.rows is not None:
        why = f"{named('rows')} takes the place of the relationship type and the time property"
        refuse(["relationship_type", "time_property"], why)
    elif _is_calendar_alone(options):
        names = ["time_property", "end_time_property", "place", *_CARRIED]
        refuse(names, f"With no {named('relationship_type')}, only the calendars are read")
    if options.place is not None:
        refuse(["bipartite", *_CARRIED], "The rows are visits")
    if options.weight is not None:
        refuse(["weight_property"], f"{named('weight')} gives the weights")
    if not any(isinstance(one, str) for one in (options.query, options.availability, options.busy)):
        refuse(["parameters"] if options.parameters else [], "There is no query")


def _with_ids_checked(
    transaction: Transaction, stream: GraphStream, options: Options
) -> GraphStream:
    """For vertices that are ids, `label` and `key` say which nodes have them."""
    if stream.labels:
        return replace(stream, notes=(*stream.notes, *vertices.unmatched_ids(transaction, stream)))
    tables = (*stream.beside.calendars, stream.beside.kept)
    names_nodes = any(getattr(table, "element_ids", None) is not None for table in tables)
    if options.key is not None and options.keep_run is None and not names_nodes:
        raise InputError(
            f"The vertices are ids, so {named('key')} has no use alone. "
            f"Say with {named('label')} and {named('key')} which nodes have them, or leave it out."
        )
    return stream
