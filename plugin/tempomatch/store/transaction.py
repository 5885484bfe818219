"""All that the store needs of Neo4j. Bolt and the relay's pipe both provide it."""

from collections.abc import Mapping
from typing import Any, Protocol

Record = dict[str, Any]


class Transaction(Protocol):
    """One open transaction.

    Parameters and results are only what JSON can hold: null, booleans, 64-bit integers, floats,
    text, lists and maps. Statements convert temporal values to and from integers themselves,
    and name nodes by element id.
    """

    def run(self, statement: str, parameters: Mapping[str, Any] | None = None) -> list[Record]:
        """Run a statement to its end. A refusal by Neo4j raises `DatabaseError`."""
