"""The options that say where timed edges are in a graph."""

import json
from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import PlainValidator

from tempomatch_core.options.declaration import Accepts, OptionSet, option
from tempomatch_core.options.rows import RowOptions
from tempomatch_core.options.tagged import tagged, untagged
from tempomatch_core.options.values import Moment


def _names(value: Any) -> str | list[str]:
    names = list(value) if isinstance(value, list | tuple) else [value]
    if not names or not all(isinstance(name, str) and name for name in names):
        raise ValueError("must be a name or a list of names")
    return names if len(names) > 1 else names[0]


def _parsed(value: Any) -> Any:
    """Text is JSON, which is how a command line gives a map or a list."""
    try:
        return json.loads(value) if isinstance(value, str) else value
    except ValueError:
        return None


def _map(value: Any) -> dict[str, Any]:
    value = _parsed(value)
    if not isinstance(value, Mapping) or not all(isinstance(name, str) for name in value):
        raise ValueError('must be a map of names to values, as in {"who": "Ann"}')
    return _as_json(value)


def _maps(value: Any) -> list[dict[str, Any]]:
    value = _parsed(value)
    if not isinstance(value, list | tuple) or not all(isinstance(row, Mapping) for row in value):
        raise ValueError("must be a list of maps, each with source, target and time")
    return [_as_json(row) for row in value]


def _as_json(values: Mapping[str, Any]) -> dict[str, Any]:
    plain = {name: tagged(value) for name, value in values.items()}
    untagged(plain)  # Tags that the user wrote may be wrong.
    return plain


def _property(description: str, **spellings: Any) -> Any:
    return option(None, description, metavar="PROPERTY", min_length=1, **spellings)


Map = Annotated[dict[str, Any], PlainValidator(_map, dict[str, Any]), Accepts("Mapping[str, Any]")]
Maps = Annotated[
    list[dict[str, Any]],
    PlainValidator(_maps, list[dict[str, Any]]),
    Accepts("Sequence[Mapping[str, Any]]"),
]
Names = Annotated[
    str | list[str], PlainValidator(_names, str | list[str]), Accepts("str | Sequence[str]")
]


class LayoutOptions(OptionSet):
    """The graph in Neo4j."""

    relationship_type: Names | None = option(
        None,
        "The relationship type of the timed edges. To read several, write A|B.",
        metavar="TYPE",
        aliases=("relationshipTypes",),
    )
    label: Names | None = option(
        None,
        "The label of the vertices. Default: any; Entity when loading.",
        metavar="LABEL",
        aliases=("nodeLabels",),
    )
    key: str | None = _property(
        "The property that holds a vertex's id. Default: as loaded, else id."
    )
    time_property: str | None = _property(
        "The property that holds the time. Default: as loaded, else time."
    )
    end_time_property: str | None = _property(
        "The property that holds the end of an interval. Default: as loaded."
    )
    weight_property: str | None = _property(
        "The property that holds a relationship's weight. Default: as loaded.",
        aliases=("relationshipWeightProperty",),
    )
    request_property: str | None = _property(
        "The property that holds a relationship's request. Default: as loaded."
    )
    length_property: str | None = _property(
        "The property that holds a relationship's own length, in place of gamma. "
        "Default: as loaded."
    )


class OpenEndOptions(OptionSet):
    """Open intervals."""

    start: Moment | None = option(
        None, "The start of the intervals that have none. No row is left out.", metavar="TIME"
    )
    end: Moment | None = option(
        None, "The end of the intervals that have none. No row is left out.", metavar="TIME"
    )


class GraphOptions(LayoutOptions, RowOptions):
    """The graph in Neo4j."""

    query: str | None = option(
        None,
        "Read-only Cypher in place of a type. It returns source, target and time, "
        "and any of end, weight, request and length.",
        metavar="CYPHER",
        min_length=1,
    )
    parameters: Map | None = option(
        None, "The values of $names in the query and in the calendars' queries.", metavar="JSON"
    )
    rows: Maps | None = option(
        None,
        "A list of maps in place of a type, with the columns of a query.",
        metavar="JSON",
        may_be_empty=True,
    )
    capacity_property: str | None = _property("The property that holds a vertex's own capacity.")
    rest_property: str | None = _property("The property that holds a vertex's own rest.")
    max_property: str | None = _property("The property that holds a vertex's own quotas.")
