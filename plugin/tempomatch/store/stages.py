"""Pairings that belong to no run: those of a write under way, and those that wait to be deleted.

Their property `run` is a *tag*, which no query for a run's name finds. A TempomatchStage node
records the tag, so that whatever a killed writer leaves can be deleted by the next one.
"""

import secrets
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Self

from tempomatch.store.transaction import Graph, Transaction
from tempomatch.store.turns import take_turn
from tempomatch_core.errors import DatabaseError
from tempomatch_cypher.schema import FIRST_FORMAT
from tempomatch_cypher.statements import statement
from tempomatch_cypher.transaction import TooLargeError, commit, fetch

BATCH = 50_000


@dataclass(frozen=True)
class Stage:
    """The relationships of `type` that have `tag`, on their way into or out of the run `run`."""

    run: str
    type: str
    tag: str

    @classmethod
    def new(cls, run: str, relationship_type: str) -> Self:
        return cls(run, relationship_type, f"{run}#{secrets.token_hex(8)}")

    def record(self, transaction: Transaction, *, is_open: bool) -> None:
        """An open stage is being written. A closed one may be swept away."""
        values = {"run": self.run, "type": self.type, "tag": self.tag, "format": FIRST_FORMAT}
        transaction.run(statement("stages/create"), values | {"open": is_open})

    def forget(self, transaction: Transaction) -> None:
        transaction.run(statement("stages/delete"), {"tag": self.tag})

    def advance(self, transaction: Transaction, done: int, count: int) -> int:
        """Record `count` more pairings if `done` are written, and return how many were."""
        values = {"tag": self.tag, "done": done, "count": count}
        return int(transaction.run(statement("stages/advance"), values)[0]["before"])

    def require_open(self, transaction: Transaction) -> None:
        """In this writer's turn, make sure that nobody has begun to sweep this stage."""
        if self not in _stages(transaction, self.run, is_open=True):
            raise DatabaseError(
                f"Another writer replaced or dropped the run {self.run!r} during this write, "
                "which was given up. Run the job again, or choose another name."
            )


def close_stages(transaction: Transaction, run: str, tag: str | None = None) -> None:
    """Give up the writes of a run that are under way or were killed, or only that with `tag`."""
    transaction.run(statement("stages/close"), {"run": run, "tag": tag, "format": FIRST_FORMAT})


def sweep(graph: Graph, run: str) -> None:
    """Delete the closed stages of a run, a batch at a time."""
    if graph.owns_transactions:
        for stage in fetch(graph, partial(_stages, run=run, is_open=False)):
            deque(in_batches(graph, partial(_delete_some, stage)), maxlen=0)


def in_batches(graph: Graph, work: Callable[[int, int, Transaction], int]) -> Iterator[int]:
    """Commit `work(done, most, transaction)` until it does nothing, and yield how much is done.

    A batch that is too large for the server is halved.
    """
    done, most = 0, BATCH
    while True:
        try:
            count = commit(graph, partial(work, done, most))
        except TooLargeError:
            if not (most := most // 2):
                raise
            continue
        if not count:
            return
        done += count
        yield done


def _delete_some(stage: Stage, done: int, most: int, transaction: Transaction) -> int:
    take_turn(transaction, stage.run)
    text = statement("stages/delete_relationships", type=stage.type)
    if not (count := transaction.run(text, {"tag": stage.tag, "limit": most})[0]["count"]):
        stage.forget(transaction)
    return count


def _stages(transaction: Transaction, run: str, *, is_open: bool) -> list[Stage]:
    values = {"run": run, "open": is_open, "format": FIRST_FORMAT}
    rows = transaction.run(statement("stages/list"), values)
    return [Stage(run, row["type"], row["tag"]) for row in rows]
