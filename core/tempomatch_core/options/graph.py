"""The options that say where timed edges are in a graph."""

from typing import Annotated, Any

from pydantic import PlainValidator

from tempomatch_core.options.declaration import Accepts, OptionSet, option
from tempomatch_core.options.rows import RowOptions


def _names(value: Any) -> str | list[str]:
    names = list(value) if isinstance(value, list | tuple) else [value]
    if not names or not all(isinstance(name, str) and name for name in names):
        raise ValueError("must be a name or a list of names")
    return names if len(names) > 1 else names[0]


Names = Annotated[
    str | list[str], PlainValidator(_names, str | list[str]), Accepts("str | Sequence[str]")
]


class LayoutOptions(OptionSet):
    """The graph in Neo4j."""

    relationship_type: Names | None = option(
        None,
        "The relationship type of the timed edges. To read several, write A|B.",
        metavar="TYPE",
    )
    label: Names | None = option(
        None, "The label of the vertices. Default: any; Entity when loading.", metavar="LABEL"
    )
    key: str | None = option(
        None,
        "The property that holds a vertex's id. Default: as loaded, else id.",
        metavar="PROPERTY",
        min_length=1,
    )
    time_property: str | None = option(
        None,
        "The property that holds the time. Default: as loaded, else time.",
        metavar="PROPERTY",
        min_length=1,
    )
    end_time_property: str | None = option(
        None,
        "The property that holds the end of an interval. Default: as loaded.",
        metavar="PROPERTY",
        min_length=1,
    )


class GraphOptions(LayoutOptions, RowOptions):
    """The graph in Neo4j."""

    query: str | None = option(
        None,
        "Read-only Cypher that returns source, target and time, in place of a type.",
        metavar="CYPHER",
        min_length=1,
    )
