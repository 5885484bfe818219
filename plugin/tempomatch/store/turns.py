"""How the writers of one run take turns, without locking a node that is not the run's.

The plugin can lock a name. Where there is none, no procedure writes either, and each writer
commits a *claim* before it begins: a node for the others to lock. Of two writers, the later to
commit its claim sees the other's, so there is always a node that both lock.
"""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial

from tempomatch.store.catalog import has_procedure
from tempomatch.store.transaction import Graph, Transaction
from tempomatch_core.errors import DatabaseError
from tempomatch_cypher.statements import NOTHING, statement
from tempomatch_cypher.transaction import commit, fetch

LOCK = "tempomatch.runs.lock"


@contextmanager
def claiming(graph: Graph, run: str) -> Iterator[None]:
    """A block in which transactions can `take_turn`. They must end within it."""
    if not graph.owns_transactions or fetch(graph, partial(has_procedure, LOCK)):
        yield
        return
    claim = {"run": run, "token": secrets.token_hex(8)}
    try:
        commit(graph, lambda transaction: transaction.run(statement("runs/claim"), claim))
        yield
    finally:
        with suppress(DatabaseError):  # A claim that stays is in nobody's way.
            commit(graph, lambda transaction: transaction.run(statement("runs/release"), claim))


def take_turn(transaction: Transaction, run: str) -> None:
    """Wait for the other writers of a run, and keep them out until the transaction ends."""
    plugin = statement("runs/lock_name") if has_procedure(LOCK, transaction) else NOTHING
    transaction.run(statement("runs/lock", plugin=plugin), {"run": run})
