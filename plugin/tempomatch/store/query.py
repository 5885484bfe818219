"""Read the timed edges that the user's own query returns."""

import re

from tempomatch.store.rows import Haul, groups
from tempomatch.store.transaction import Transaction
from tempomatch_core.errors import DatabaseError, InputError
from tempomatch_cypher.statements import Cypher, escape, statement
from tempomatch_cypher.transaction import DisconnectedError
from tempomatch_loaders.graph.times import type_name

_WHAT = "of the query's rows"
_RULE = "The query must only read, and must return the columns source, target and time."


def read_query(transaction: Transaction, text: str, end: str | None, haul: Haul) -> bool:
    """Read the query's rows into `haul`, and tell whether its vertices are nodes."""
    query = Cypher(text.strip().rstrip(";"))
    _check(transaction, query)
    ends = (statement("read/vertex", value=Cypher(column)) for column in ("source", "target"))
    until = escape(end) if end else Cypher("null")
    reading = statement("read/query", query=query, until=until, groups=groups(*ends))
    vertex_types = set()
    for group in transaction.run(reading):
        types = {type_name(group["sourceType"]), type_name(group["targetType"])}
        if "NULL" in types:
            haul.reject(f"{_WHAT} with no source or no target", group["count"])
        else:
            vertex_types |= types
            _require_vertices(vertex_types)
            haul.add_group(group, _WHAT, "time", end)
    return vertex_types <= {"NODE"}


def _check(transaction: Transaction, query: Cypher) -> None:
    """Plan the query alone, so that it is whole, and then where it is not allowed to write."""
    for path in ("read/query_syntax", "read/query_check"):
        try:
            transaction.run(statement(path, query=query))
        except DisconnectedError:
            raise
        except DatabaseError as refusal:
            raise InputError(f"{_RULE} {_reason(refusal)}") from None


def _reason(refusal: DatabaseError) -> str:
    """Without the position and the excerpt, which are those of the text around the query."""
    if "cannot contain any updates" in str(refusal):
        return "This one writes, so it was not run."
    return re.sub(r" \(line \d+, column \d+.*", ".", str(refusal), flags=re.DOTALL)


def _require_vertices(types: set[str]) -> None:
    if types != {"NODE"} and not types <= {"INTEGER", "STRING"}:
        raise InputError(
            "The query's source and target must all be nodes, or all be ids (integers or text). "
            f"It returns {' and '.join(sorted(types))}."
        )
