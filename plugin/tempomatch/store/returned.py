"""What the columns of a query mean: timed edges, visits, a calendar or kept pairings."""

from collections.abc import Iterator
from dataclasses import replace

from tempomatch.store import catalog
from tempomatch.store.columns import CARRIED, Columns
from tempomatch.store.layouts import has_calendars, has_span
from tempomatch.store.query import End, Query
from tempomatch.store.rows import Haul
from tempomatch.store.streams import Origin, stream_of_haul
from tempomatch.store.transaction import Record, Transaction
from tempomatch.store.vertices import GraphStream
from tempomatch_core.errors import InputError, named
from tempomatch_core.options import Options
from tempomatch_core.options.rows import COUNT
from tempomatch_cypher.schema import DEFAULT_KEY
from tempomatch_loaders.graph.times import type_name


def read_returned(transaction: Transaction, options: Options, *, first_format: bool) -> GraphStream:
    """The rows of the options' `query`, or their `rows`.

    For a run of the `first_format`, only what the options name is read, and no label is checked.
    """
    query = _query(transaction, options)
    labels = catalog.known_labels(transaction, options.label)
    columns = _columns(query, options, implied=not first_format)
    source = End("source", () if first_format else labels)
    target = replace(source, column="target") if options.place is None else _place(query, options)
    if first_format:
        query = replace(query, unknown=())
    origin = Origin(
        key=options.key or DEFAULT_KEY,
        labels=tuple(labels),
        visits=options.place is not None,
        bipartite=bool(options.bipartite),
    )
    return read_query(query, (source, target), columns, origin, options)


def read_query(
    query: Query, ends: tuple[End, End], columns: Columns, origin: Origin, options: Options
) -> GraphStream:
    """Run a query. Whether its vertices are nodes is found out, whatever `origin` says."""
    query.require_known_names(properties=False)
    groups = query.groups(*ends, columns)
    # A property that nothing has yet may be meant, but not if it leaves no row with a time.
    has_times = any(group["timeType"] != "NULL" for group in groups)
    if not groups or (columns.wishes and columns.time in query.columns and not has_times):
        query.require_known_names(properties=True)
    haul = Haul(notes=[*query.incomplete_types(), *_remarks(query, ends, columns)])
    for role, name in _all_null(groups, columns, options).items():
        haul.notes.append(f"{query.title} has no value in its column {name!r}, which is left out.")
        carried = {other: one for other, one in columns.carried.items() if other != role}
        columns = replace(columns, carried=carried)
    types: tuple[set[str], set[str]] = set(), set()
    for group in groups:
        if "NULL" in (group["sourceType"], group["targetType"]):
            names = " or no ".join(dict.fromkeys(end.column for end in ends))
            haul.reject(f"{columns.what} with no {names}", group["count"])
            continue
        types[0].add(type_name(group["sourceType"]))
        types[1].add(type_name(group["targetType"]))
        for alike in types if origin.visits else [types[0] | types[1]]:
            _require_vertices(query, alike)
        haul.add_group(group, columns)
    if origin.visits and ends[1].labels and not types[1] <= {"NODE"}:
        raise InputError(
            f"{named('place')} names a label, and the targets are ids. "
            "Return the places as nodes, or name their column."
        )
    origin = replace(origin, are_nodes=types[0] <= {"NODE"})
    return stream_of_haul(query.transaction, haul, None, origin, options)


def _query(transaction: Transaction, options: Options) -> Query:
    needs = ["source", "target", "time"]
    if options.place is not None:
        needs = ["source", "time", options.end_time_property or "end"]
    elif has_span(options):
        needs.pop()
    if options.query is not None:
        return Query.planned(transaction, "The query", options.query, needs, options.parameters)
    return Query.of_maps(transaction, f"The list {named('rows')}", options.rows or [], needs)


def _columns(query: Query, options: Options, *, implied: bool) -> Columns:
    """The columns that the options name, and if they are `implied` those of the usual names."""
    chosen = {"end": "end_time_property", **{role: f"{role}_property" for role in CARRIED}}
    if options.weight is not None:
        chosen["weight"] = "weight"
    found = {}
    for role, option in chosen.items():
        name = getattr(options, option)
        if name in query.columns or (name is None and implied and role in query.columns):
            found[role] = name or role
        elif name is not None and (option, name) != ("weight", COUNT) and options.rows != []:
            raise InputError(
                f"{query.title} has no column {name!r} ({named(option)}). "
                + catalog.there_are("columns", query.columns)
            )
    are_visits = options.place is not None
    if are_visits and (roles := sorted(found.keys() - {"end"})):
        raise InputError(f"Visits name no pair, so they have no {roles[0]}. Leave that column out.")
    # Among timed rows, those without a time are what `skip_bad_rows` asks to have left out.
    leaves_out = options.skip_bad_rows and "time" in query.columns and not has_calendars(options)
    wishes = has_span(options) and not are_visits and not leaves_out
    if wishes and "time" not in query.columns and "start" in query.columns:
        raise InputError(f"{query.title} has the column start. Call it time.")
    what = "of the query's rows" if options.query else f"of the maps in {named('rows')}"
    return Columns(what, "time", found.pop("end", None), found, wishes, needs_end=are_visits)


def _place(query: Query, options: Options) -> End:
    """The column that `place` names, or else the targets that have it as their label."""
    if options.place in query.columns:
        return End(str(options.place))
    if "target" not in query.columns and options.rows != []:
        raise InputError(
            f"{query.title} has neither the column {options.place!r} ({named('place')}) nor the "
            f"places as target. {catalog.there_are('columns', query.columns)}"
        )
    return End("target", catalog.known_labels(query.transaction, options.place))


def _remarks(query: Query, ends: tuple[End, End], columns: Columns) -> Iterator[str]:
    read = {*(end.column for end in ends), columns.time, columns.end, *columns.carried.values()}
    if others := [name for name in query.columns if name not in read]:
        yield f"{query.title} has columns that are not read: {', '.join(others)}."
    if query.unknown:
        yield f"{query.title} names what the database lacks: {', '.join(query.unknown)}."


def _all_null(groups: list[Record], columns: Columns, options: Options) -> dict[str, str]:
    """The columns that no row fills and none needs. A weight or length that was named is needed."""
    optional = {
        role: name
        for role, name in columns.carried.items()
        if role == "request" or not options.given(role, f"{role}_property")
    }
    if columns.end and not columns.needs_end:
        optional["end"] = columns.end
    return {
        role: name
        for role, name in optional.items()
        if groups and all(group[f"{role}Type"] == "NULL" for group in groups)
    }


def _require_vertices(query: Query, types: set[str]) -> None:
    if types != {"NODE"} and not types <= {"INTEGER", "STRING"}:
        raise InputError(
            f"{query.title} must give its vertices all as nodes, or all as ids (integers or text). "
            f"It returns {' and '.join(sorted(types))}."
        )
