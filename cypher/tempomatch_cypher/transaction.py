"""All that the loader and the store need of Neo4j. Bolt and the relay's pipe both provide it."""

import random
import time
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from typing import Any, ClassVar, Protocol, TypeVar

from tempomatch_core.errors import DatabaseError, named

Record = dict[str, Any]
T = TypeVar("T")

_ATTEMPTS = 8
# The last part of Neo4j's status codes.
_CONFLICTS = {
    "ConstraintsChanged",
    "DeadlockDetected",
    "EquivalentSchemaRuleAlreadyExists",
    "NotALeader",
    "Outdated",
}
_OUT_OF_MEMORY = {
    "MemoryPoolOutOfMemoryError",
    "OutOfMemoryError",
    "TransactionMemoryLimit",
    "TransactionOutOfMemoryError",
}


class ConflictError(DatabaseError):
    """Neo4j rolled the transaction back in favour of another one. The same work may be retried."""


class TooLargeError(DatabaseError):
    """The transaction needed more memory than Neo4j gives it, and changed nothing."""


class DisconnectedError(DatabaseError):
    """The server cannot be reached, or has gone away."""


class Transaction(Protocol):
    """One open transaction.

    Parameters and results are only what JSON can hold: null, booleans, 64-bit integers, floats,
    text, lists and maps. Statements convert temporal values to and from integers themselves,
    and name nodes by element id.
    """

    def run(self, statement: str, parameters: Mapping[str, Any] | None = None) -> list[Record]:
        """Run a statement to its end. A refusal by Neo4j raises `DatabaseError`.

        EXPLAIN gives one record, whose `operators` are the names of those in the plan.
        """


class Graph(Protocol):
    """Where transactions come from."""

    @property
    def owns_transactions(self) -> bool:
        """Whether `begin` gives a new one each time. Only then can the schema be changed."""

    def begin(self, *, write: bool = False) -> AbstractContextManager[Transaction]:
        """A transaction that is committed when the block ends, and rolled back on an error."""


@dataclass(frozen=True)
class Within:
    """The graph as one transaction sees it. Whoever opened the transaction ends it."""

    transaction: Transaction
    owns_transactions: ClassVar[bool] = False

    def begin(self, *, write: bool = False) -> AbstractContextManager[Transaction]:
        return nullcontext(self.transaction)


def commit(graph: Graph, work: Callable[[Transaction], T]) -> T:
    """Do `work` in one write transaction, and again if that loses to another writer."""
    for attempt in range(_ATTEMPTS - 1 if graph.owns_transactions else 0):
        try:
            with graph.begin(write=True) as transaction:
                return work(transaction)
        except ConflictError:
            time.sleep(random.uniform(0.02, 0.05) * 2**attempt)
    with graph.begin(write=True) as transaction:
        return work(transaction)


def refusal(status_code: str, message: str) -> DatabaseError:
    """The error for a statement or a commit that Neo4j refused."""
    code = status_code.rpartition(".")[2]
    if code in _CONFLICTS:
        return ConflictError(f"Another transaction got in the way. Try again. ({message})")
    if code in _OUT_OF_MEMORY:
        return TooLargeError(
            "The job is too large for the memory that Neo4j gives a transaction, and that "
            "transaction changed nothing. Choose a narrower window, or raise the server's limit. "
            f"({message})"
        )
    if code == "DatabaseNotFound":
        return DatabaseError(f"{message} Check {named('database')} and NEO4J_DATABASE.")
    return DatabaseError(f"Neo4j says: {message}")
