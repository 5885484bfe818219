"""Read the rows that the user's own query returns, or that the user passes as maps."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Self

from tempomatch.store import catalog
from tempomatch.store.columns import Columns
from tempomatch.store.transaction import Record, Transaction
from tempomatch_core.errors import DatabaseError, InputError, named
from tempomatch_core.options.tagged import NODE, untagged
from tempomatch_cypher.statements import Cypher, any_label, escape, listed, statement
from tempomatch_cypher.transaction import DisconnectedError, Node, TransientError
from tempomatch_loaders.graph.unfinished import unfinished_notes

_NO_COLUMN = "tempomatch: no column"
_VERTICES = ("source", "target", "vertex", "id")


@dataclass(frozen=True)
class End:
    """The column of one end of the rows. Nodes that have none of its `labels` are left out."""

    column: str
    labels: Sequence[str] = ()


@dataclass(frozen=True)
class Query:
    """Cypher that only reads, and returns `columns`. `title` names it in messages.

    `unknown` has the names in it that the database never had, such as "label Persn".
    """

    transaction: Transaction
    title: str
    text: Cypher
    parameters: Mapping[str, Any]
    columns: Sequence[str]
    unknown: Sequence[str] = ()

    @classmethod
    def planned(
        cls,
        transaction: Transaction,
        title: str,
        text: str,
        needs: Sequence[str],
        parameters: Mapping[str, Any] | None,
    ) -> Self:
        """Plan a query alone, so that it is whole, and then where it is not allowed to write."""
        query, values = Cypher(text.strip().rstrip(";")), _values(transaction, parameters or {})
        names = f"{', '.join(needs[:-1])} and {needs[-1]}"
        with _explaining(f"{title} must only read, and must return the columns {names}."):
            unknown = transaction.unknown_names(query, values)
            needed = listed(map(escape, needs))
            transaction.run(statement("read/query_check", query=query, columns=needed), values)
            probe = statement("read/query_columns", query=query, none=_NO_COLUMN)
            (nulls,) = transaction.run(probe, values)
        return cls(transaction, title, query, values, sorted(nulls.keys() - {_NO_COLUMN}), unknown)

    @classmethod
    def of_maps(
        cls, transaction: Transaction, title: str, maps: list[Record], needs: Sequence[str]
    ) -> Self:
        """The query that returns these maps, whose values are `tagged`."""
        names = sorted({name for row in maps for name in row} if maps else needs)
        if lacking := [name for name in needs if name not in names]:
            raise InputError(
                f"{title} has no map with the key {lacking[0]}. {catalog.there_are('keys', names)}"
            )
        columns = (
            statement("read/map_vertex" if name in _VERTICES else "read/map_value", name=name)
            for name in names
        )
        text = statement("read/maps", columns=listed(columns))
        return cls(transaction, title, text, {"rows": [*map(_sent, maps)]}, names)

    def incomplete_types(self) -> list[str]:
        """Notes on the types that it seems to name, and whose load has not come to its end."""
        rows = self.transaction.run(statement("catalog/unfinished"), {"query": str(self.text)})
        return [note for row in rows for note in unfinished_notes(row["loaded"])]

    def require_known_names(self, *, properties: bool) -> None:
        """Refuse a label or a type that the database never had, and perhaps such a property."""
        for name in self.unknown:
            if name.startswith("label"):
                known = catalog.there_are("labels", catalog.labels(self.transaction))
            elif not name.startswith("property"):
                types = catalog.relationship_types(self.transaction)
                known = catalog.there_are("relationship types", types)
            elif properties:
                known = "Check its spelling."
            else:
                continue
            raise InputError(f"{self.title} names the {name}, which the database lacks. {known}")

    def groups(self, source: End, target: End, columns: Columns) -> list[Record]:
        """Run it, for the records of read/groups.cypher."""

        def column(name: str | None) -> Cypher:
            return escape(name) if name and name in self.columns else Cypher("null")

        def fits(end: End, value: str) -> Cypher:
            if not end.labels:
                return Cypher("true")
            return statement("read/labelled", value=Cypher(value), labels=any_label(end.labels))

        ends = (statement("read/vertex", value=Cypher(end)) for end in ("source", "target"))
        text = statement(
            "read/query",
            query=self.text,
            source=column(source.column),
            target=column(target.column),
            source_fits=fits(source, "source"),
            target_fits=fits(target, "target"),
            time=column(columns.time),
            until=column(columns.end),
            values=columns.values(column),
            groups=columns.groups(*ends),
        )
        return self.transaction.run(text, self.parameters)


@contextmanager
def _explaining(rule: str) -> Iterator[None]:
    """Leave out the position and the excerpt, which are those of the text around the query."""
    try:
        yield
    except (DisconnectedError, TransientError):
        raise
    except DatabaseError as refusal:
        reason = re.sub(r" \(line \d+, column \d+.*", ".", str(refusal), flags=re.DOTALL)
        if "cannot contain any updates" in reason:
            reason = "This one writes, so it was not run."
        if "Expected parameter" in reason:
            raise InputError(f"{reason}. Give each a value in {named('parameters')}.") from None
        raise InputError(f"{rule} {reason}") from None


def _values(transaction: Transaction, parameters: Mapping[str, Any]) -> dict[str, Any]:
    """Bolt would send a node as text, which equals no node, and the query would say nothing."""

    def node(element_id: str) -> Node:
        if not checked:
            checked.extend(transaction.run(statement("read/is_node"), {"value": Node(element_id)}))
        if not checked[0]["found"]:
            raise InputError(
                f"Only a Cypher procedure can pass a node in {named('parameters')}. "
                "Pass its key or its element id, and look the node up in the query."
            )
        return Node(element_id)

    checked: list[Record] = []
    return {name: untagged(value, node) for name, value in parameters.items()}


def _sent(row: Record) -> Record:
    """A map as read/maps.cypher takes it."""
    nodes = {name: row[name][NODE] for name in _VERTICES if _is_node(row.get(name))}
    values = {name: untagged(value) for name, value in row.items() if name not in nodes}
    return values | {"nodes": nodes}


def has_nodes(table: Any) -> bool:
    """Whether a table is a list of maps with a node among their values, and so needs a graph."""
    return isinstance(table, list) and any(
        hasattr(value, "element_id") for row in table for value in row.values()
    )


def _is_node(value: Any) -> bool:
    return isinstance(value, dict) and NODE in value
