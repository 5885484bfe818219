"""All that the loader and the store need of Neo4j. Bolt and the relay's pipe both provide it."""

import random
import re
import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from typing import Any, ClassVar, Protocol, TypeVar

from tempomatch_core.errors import DatabaseError, named

Record = dict[str, Any]
T = TypeVar("T")

# The pauses between attempts double, and add up to some nine seconds: enough for a cluster to
# elect a leader. Attempts that each wait for a time-out end with the patience.
_ATTEMPTS = 9
_FIRST_PAUSE_SECONDS = (0.02, 0.05)
_PATIENCE_SECONDS = 60
# GQL's status codes.
_UNKNOWN = {"01N50": "label", "01N51": "relationship type", "01N52": "property"}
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


class TransientError(DatabaseError):
    """The same work may succeed in a new transaction."""


class ConflictError(TransientError):
    """Neo4j rolled the transaction back in favour of another one."""


class TooLargeError(DatabaseError):
    """The transaction needed more memory than Neo4j gives it, and changed nothing."""


class DisconnectedError(DatabaseError):
    """The server cannot be reached, or has gone away."""


class LostConnectionError(DisconnectedError, TransientError):
    """The connection broke. If it did so during a commit, that may have taken effect."""


@dataclass(frozen=True)
class Node:
    """A node that the caller of a Cypher procedure passed in its configuration."""

    element_id: str


class Transaction(Protocol):
    """One open transaction.

    Results are only what JSON can hold: null, booleans, 64-bit integers, floats, text, lists and
    maps. Statements convert temporal values to integers themselves, and name nodes by element id.
    Parameters may also hold a date, a datetime, a timedelta or a `Node`. In a procedure that is
    the node itself. Bolt cannot carry a node to the server, and sends its element id.
    """

    def run(self, statement: str, parameters: Mapping[str, Any] | None = None) -> list[Record]:
        """Run a statement to its end. A refusal by Neo4j raises `DatabaseError`.

        EXPLAIN gives one record, whose `operators` are the names of those in the plan.
        """

    def unknown_names(
        self, statement: str, parameters: Mapping[str, Any] | None = None
    ) -> list[str]:
        """Plan a statement without running it, and list the names that the database never had.

        They read like "label Persn", "relationship type MEETS" and "property tiem".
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
    """Do `work` in one write transaction, and again after a `TransientError`.

    The answer to a commit can be lost, so `work` must do no harm where it has been done already.
    """
    return _persist(graph, work, write=True)


def fetch(graph: Graph, work: Callable[[Transaction], T]) -> T:
    """Do `work` in one read transaction, and again from its start after a `TransientError`."""
    return _persist(graph, work, write=False)


def _persist(graph: Graph, work: Callable[[Transaction], T], *, write: bool) -> T:
    failures: list[float] = []
    while True:
        try:
            with graph.begin(write=write) as transaction:
                return work(transaction)
        except TransientError:
            failures.append(time.monotonic())
            is_spent = len(failures) == _ATTEMPTS or failures[-1] - failures[0] > _PATIENCE_SECONDS
            if is_spent or not graph.owns_transactions:
                raise
        time.sleep(random.uniform(*_FIRST_PAUSE_SECONDS) * 2 ** (len(failures) - 1))


def unknown_names_in(statuses: Iterable[tuple[str, str]]) -> list[str]:
    """What `Transaction.unknown_names` gives for a plan's GQL status codes and descriptions."""
    names = []
    for code, description in statuses:
        if code in _UNKNOWN:
            name = re.search(r"`(.*?)` does not exist", description, re.DOTALL)
            names.append(f"{_UNKNOWN[code]} {name[1] if name else description}")
    return list(dict.fromkeys(names))


def refusal(status_code: str, message: str, *, is_retryable: bool = False) -> DatabaseError:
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
    return (TransientError if is_retryable else DatabaseError)(f"Neo4j says: {message}")
