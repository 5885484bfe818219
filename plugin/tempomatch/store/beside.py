"""What a graph holds beside the rows of a job: calendars, and the vertices' own rules."""

from dataclasses import replace
from typing import Any

import pandas as pd

from tempomatch.store import catalog, vertices
from tempomatch.store.columns import Columns
from tempomatch.store.query import End, Query, has_nodes
from tempomatch.store.returned import read_query
from tempomatch.store.rows import Haul, Rows
from tempomatch.store.streams import Origin, stream_of_haul
from tempomatch.store.transaction import Record, Transaction
from tempomatch.store.vertices import GraphStream
from tempomatch_core.errors import FrontEnd, InputError, front_end, named
from tempomatch_core.model.stream import VertexRule, in_one_place
from tempomatch_core.options import Options
from tempomatch_core.options.tagged import tagged
from tempomatch_cypher.schema import DEFAULT_KEY
from tempomatch_cypher.statements import statement
from tempomatch_loaders.presence import read_presence
from tempomatch_loaders.tidy import ticks_of
from tempomatch_loaders.vertex_rules import vertex_rules_of

RULE_PROPERTIES = {f"{rule}_property": rule for rule in ("capacity", "rest", "max")}


def read_calendar(
    transaction: Transaction, name: str, origin: Origin, options: Options
) -> GraphStream | None:
    """The calendar of the option `name`, if it takes a graph to read it."""
    table, title = getattr(options, name), f"The query of {named(name)}"
    if isinstance(table, str):
        if len(table.split()) == 1:
            has_files = front_end() in (FrontEnd.PYTHON, FrontEnd.COMMAND_LINE)
            other = "a file that exists" if has_files else "a list of maps"
            raise InputError(f"{named(name)} is neither a query nor {other}: {table}")
        needs = ("vertex", "start", "end")
        query = Query.planned(transaction, title, table, needs, options.parameters)
    elif has_nodes(table):
        needs = ("id" if "id" in table[0] else "vertex", "start", "end")
        query = _of_maps(transaction, name, table, needs)
    else:
        return None
    columns = Columns(f"of the rows of {named(name)}", "start", "end", needs_end=True)
    vertex = End(needs[0], origin.labels)
    calendar = read_query(query, (vertex, vertex), columns, origin, options)
    return calendar if len(calendar) else replace(calendar, end=calendar.time)


def read_calendar_alone(transaction: Transaction, options: Options) -> GraphStream:
    """The availability as visits to one place."""
    labels = catalog.known_labels(transaction, options.label)
    origin = Origin(key=options.key or DEFAULT_KEY, labels=tuple(labels))
    calendar = read_calendar(transaction, "availability", origin, options)
    if calendar is None:
        table = options.availability
        tidy = read_presence(pd.DataFrame(table) if isinstance(table, list) else table, options)
        ids, ticks = tidy.frame["source"].to_numpy(), tidy.frame[["time", "end"]].items()
        rows = Rows(tidy.kind, ids, ids, *(ticks_of(column) for _, column in ticks))
        haul = Haul([rows], zone=tidy.zone, notes=list(tidy.notes))
        origin = replace(origin, are_nodes=False)
        calendar = stream_of_haul(transaction, haul, tidy.kind, origin, options)
    return in_one_place(calendar)


def read_kept_maps(
    transaction: Transaction, origin: Origin, options: Options
) -> GraphStream | None:
    """The pairings of `keep`, if they are maps whose ends are nodes."""
    if not has_nodes(options.keep):
        return None
    query = _of_maps(transaction, "keep", options.keep, ("source", "target", "start"))
    carried = {role: role for role in ("weight", "request") if role in query.columns}
    end = "end" if "end" in query.columns else None
    columns = Columns(f"of the maps in {named('keep')}", "start", end, carried, needs_end=bool(end))
    return read_query(query, (End("source"), End("target")), columns, origin, options)


def read_vertex_rules(
    transaction: Transaction, stream: GraphStream, options: Options
) -> tuple[VertexRule, ...]:
    """The rules that the nodes of a stream's vertices have as properties."""
    if not (given := options.given(*RULE_PROPERTIES)):
        return ()
    elements = vertices.elements_of(transaction, stream)
    names = [getattr(options, option) for option in given]
    found: dict[str, list[list[str] | None]] = {}
    for batch in vertices.batches(elements.tolist()):
        parameters = {"elements": batch, "names": names}
        found.update(transaction.run(statement("read/vertex_rules"), parameters)[0]["nodes"])
    for at, option in enumerate(given):
        if len(elements) and not any(values[at] for values in found.values()):
            raise InputError(
                f"No vertex has the property {names[at]!r} ({named(option)}). "
                + catalog.node_properties(transaction, elements.tolist())
            )
    cells = [
        [vertex, *((values and ", ".join(values)) or None for values in found[element])]
        for vertex, element in zip(stream.vertices.tolist(), elements, strict=True)
        if element in found
    ]
    frame = pd.DataFrame(cells, columns=["id", *map(RULE_PROPERTIES.get, given)], dtype=object)
    return vertex_rules_of(frame, f"The properties {', '.join(names)}")


def read_rule_maps(
    transaction: Transaction, stream: GraphStream, options: Options
) -> tuple[VertexRule, ...]:
    """The rules of `vertex_rules`, if they are maps whose vertices are nodes."""
    table: Any = options.vertex_rules
    if not has_nodes(table):
        return ()
    elements = vertices.elements_of(transaction, stream)
    names = dict(zip(elements, stream.vertices.tolist(), strict=True))

    def cell(value: Any) -> Any:
        element = getattr(value, "element_id", None)
        return value if element is None else names.get(element, element)

    maps = [{key: cell(value) for key, value in row.items()} for row in table]
    return vertex_rules_of(pd.DataFrame(maps, dtype=object), named("vertex_rules"))


def _of_maps(transaction: Transaction, name: str, table: Any, needs: tuple[str, ...]) -> Query:
    try:
        maps: list[Record] = tagged(table)
    except ValueError as error:
        raise InputError(f"{named(name)} {error}.") from None
    return Query.of_maps(transaction, f"The list {named(name)}", maps, needs)
