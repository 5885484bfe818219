"""The constraints and the index that a load would like, and what it does without them."""

from collections.abc import Callable, Iterator

from tempomatch_core.errors import DatabaseError, named
from tempomatch_cypher import schema
from tempomatch_cypher.statements import statement
from tempomatch_cypher.transaction import DisconnectedError, Graph, TransientError, fetch
from tempomatch_loaders.graph.destination import Destination


def prepare(graph: Graph, to: Destination) -> Iterator[str]:
    """Create what is not there and can be. Yields a note on each thing that the load must lack."""
    for label in dict.fromkeys(to.labels):
        if refusal := _make_unique(graph, label, to.key):
            _require_distinct_keys(graph, label, to.key)
            yield (
                f"No uniqueness constraint is on the {to.key!r} of {label} nodes, so loads of "
                f"other types at the same time may create a node twice. {refusal}"
            )
    if _make_unique(graph, schema.TYPE_LABEL, "name") and not to.recorded:
        yield (
            f"No uniqueness constraint is on the name of {schema.TYPE_LABEL} nodes, so the first "
            "load of a type must run alone."
        )
    refusal = _refusal(lambda: schema.create_index(graph, to.type, to.time))
    if refusal and not fetch(graph, lambda one: schema.is_indexed(one, to.type, to.time)):
        yield f"No index is on the {to.time!r} of {to.type}, so every window scans it. {refusal}"


def _make_unique(graph: Graph, label: str, key: str) -> DatabaseError | None:
    """Have a uniqueness constraint or a node key, or return why there is none."""
    found: list[bool] = []

    def look() -> None:
        text, names = statement("indexes/is_unique"), {"label": label, "key": key}
        found.append(fetch(graph, lambda transaction: transaction.run(text, names))[0]["found"])

    refusal = _refusal(lambda: schema.create_unique_key(graph, label, key))
    return None if refusal is None or (_refusal(look) is None and found[0]) else refusal


def _require_distinct_keys(graph: Graph, label: str, key: str) -> None:
    text = statement("load/shared_key", label=label, key=key)
    for row in fetch(graph, lambda transaction: transaction.run(text)):
        raise DatabaseError(
            f"Loading finds a node by its {key!r}, and {row['count']} {label} nodes have "
            f"{row['id']}, so there can be no uniqueness constraint. Merge them, "
            f"or choose another {named('label')} or {named('key')}."
        )


def _refusal(work: Callable[[], None]) -> DatabaseError | None:
    """Neo4j's answer if it will not do `work`. Trouble with the connection is no answer."""
    try:
        work()
    except (DisconnectedError, TransientError):
        raise
    except DatabaseError as refusal:
        return refusal
    return None
