"""The stored graph format, and the indexes and constraints that go with it."""

from typing import Literal

from tempomatch_core.errors import InputError
from tempomatch_cypher.statements import NOTHING, Cypher, statement
from tempomatch_cypher.transaction import Graph, Record, Transaction, commit, fetch

# The latest format. What a release of format 1 reads rightly is still stored in that.
FORMAT = 2
FIRST_FORMAT = 1

DEFAULT_LABEL = "Entity"
DEFAULT_PLACE_LABEL = "Place"
DEFAULT_KEY = "id"
DEFAULT_TYPE = "LINK"
DEFAULT_TIME_PROPERTY = "time"
DEFAULT_END_PROPERTY = "end"
TYPE_LABEL = "TempomatchType"


def require_known_format(what: str, stored: Record) -> None:
    """Refuse a node of ours that a later release wrote."""
    found = stored.get("format")
    if found not in range(FIRST_FORMAT, FORMAT + 1):
        raise InputError(
            f"{what} is stored in format {found}, and this release of tempomatch reads formats "
            f"up to {FORMAT}. Upgrade tempomatch to use it."
        )


def create_unique_key(graph: Graph, label: str, key: str) -> None:
    _change(graph, statement("indexes/unique_key", label=label, key=key))


def create_index(graph: Graph, relationship_type: str, name: str) -> None:
    """Index the property `name` of a relationship type, and wait until the index can be used."""
    _change(graph, statement("indexes/range", type=relationship_type, property=name))

    def wait(transaction: Transaction) -> None:
        for row in transaction.run(statement("indexes/list")):
            if (row["type"], row["property"]) == (relationship_type, name) and not row["online"]:
                transaction.run(statement("indexes/await"), {"name": row["name"]})

    fetch(graph, wait)


def is_indexed(transaction: Transaction, relationship_type: str, name: str) -> bool:
    """Whether a range of the property `name` can be sought."""
    parts = {"type": relationship_type, "time": name}
    plans = transaction.run(statement("indexes/plan", **parts, hint=hint("seek", **parts)))
    return any("IndexSeek" in operator for plan in plans for operator in plan["operators"])


def hint(way: Literal["seek", "order"], **parts: str) -> Cypher:
    """Tell the planner how to get at the relationships `r` of a `type`, by their `time`."""
    return statement(f"indexes/use_{way}", **parts)


def scan_hint(transaction: Transaction, relationship_type: str) -> Cypher:
    """Tell the planner to scan the relationships `r` of a type, if a lookup index lets it."""
    (plan,) = transaction.run(statement("indexes/plan_scan"))
    if any("RelationshipTypeScan" in operator for operator in plan["operators"]):
        return statement("indexes/use_scan", type=relationship_type)
    return NOTHING


def _change(graph: Graph, change: str) -> None:
    commit(graph, lambda transaction: transaction.run(change))
