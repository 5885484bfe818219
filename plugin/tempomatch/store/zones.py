"""Time zones that Python knows, under names that Neo4j knows too."""

from tempomatch.store.transaction import Graph
from tempomatch_core.errors import DatabaseError, InputError, named
from tempomatch_core.time.kinds import TimeKind
from tempomatch_cypher.statements import statement
from tempomatch_cypher.transaction import DisconnectedError, TransientError, fetch

# The names in the IANA database that Neo4j does not take. Etc/GMT+5 is five hours west.
_RENAMED = {
    "EST": "Etc/GMT+5",
    "MST": "Etc/GMT+7",
    "HST": "Etc/GMT+10",
    "ROC": "Asia/Taipei",
    "GMT+0": "GMT",
    "GMT-0": "GMT",
    "Factory": "GMT",
}


def neo4j_zone(name: str) -> str:
    """The zone in which Neo4j is to show the instants that were cut into slots in `name`."""
    name = name.removeprefix("posix/")
    return _RENAMED.get(name, name)


def require_zone(graph: Graph, kind: TimeKind, name: str) -> None:
    """Refuse a zone that times of this kind would be written in, if the server lacks it.

    It may be one of this machine's own, such as localtime, or newer than the server's Java.
    """
    if kind is not TimeKind.ZONED or name == "UTC":
        return
    zone = {"timezone": neo4j_zone(name)}
    try:
        fetch(graph, lambda transaction: transaction.run(statement("time/try_zone"), zone))
    except (DisconnectedError, TransientError):
        raise
    except DatabaseError:
        raise InputError(
            f"Neo4j does not know the zone {name!r}, so no time can be written in it. "
            f"Give {named('timezone')} as a region with the same clocks, such as Europe/Paris."
        ) from None
