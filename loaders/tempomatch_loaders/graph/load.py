"""Load tidy frames into Neo4j, so that each row is there exactly once however often it is run.

A batch is one transaction. It takes the lock of its relationship type, sees which of its rows
the graph has, and creates the rest. Only the graph says which rows are there: no ledger does.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import pairwise, starmap
from operator import eq
from pathlib import Path
from time import perf_counter
from typing import Any

from tempomatch_core.errors import DatabaseError
from tempomatch_core.options.graph import LayoutOptions
from tempomatch_cypher import schema
from tempomatch_cypher.statements import statement
from tempomatch_cypher.transaction import Graph, Transaction, commit, fetch
from tempomatch_loaders.graph.batches import Batch, Row, sorted_batches
from tempomatch_loaders.graph.destination import Destination, destination_of, type_of
from tempomatch_loaders.graph.preparing import prepare
from tempomatch_loaders.graph.relationships import create, missing
from tempomatch_loaders.graph.unfinished import Mark
from tempomatch_loaders.tidy import Tidy

BATCH = 10_000
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,18}")


@dataclass(frozen=True)
class Loaded:
    """What a load did. Of its `rows`, it `created` those that the graph did not have yet.

    `target_label` is that of the places, or of the second side of bipartite rows.
    """

    relationship_type: str
    label: str
    key: str
    time_property: str
    rows: int = 0
    created: int = 0
    loops: int = 0
    repeats: int = 0
    seconds: float = 0.0
    notes: tuple[str, ...] = ()
    target_label: str | None = None


def load_chunks(
    graph: Graph,
    chunks: Iterable[Tidy],
    like: Tidy,
    options: LayoutOptions,
    on_rows: Callable[[int], None] = lambda rows: None,
    path: Path | None = None,
) -> Loaded:
    """Load `chunks`, whose columns are `like` these, and which may be those of the file `path`.

    `on_rows` hears how many rows are done.
    """
    began = perf_counter()
    to, _ = fetch(graph, lambda transaction: destination_of(transaction, options, like))
    label, other = to.labels
    done = Loaded(to.type, label, to.key, to.time, target_label=None if other == label else other)
    for batch in sorted_batches(chunks, like, BATCH):
        try:
            if not done.rows:
                done = replace(done, notes=tuple(prepare(graph, to)))
            step = _Step(batch, options, like, Mark.of(batch.digest, path), done.created)
            commit(graph, step.add)
        except DatabaseError as error:
            if not done.rows:
                raise
            raise DatabaseError(
                f"{error} The first {done.rows:,} rows are loaded. "
                "Run the same load again to add the rest."
            ) from None
        done = _counting(done, batch, step.created)
        on_rows(done.rows)
    return replace(done, seconds=perf_counter() - began)


@dataclass
class _Step:
    """One batch of a load that has created `ours` relationships before it."""

    batch: Batch
    options: LayoutOptions
    like: Tidy
    mark: Mark
    ours: int
    created: int = 0

    def add(self, transaction: Transaction) -> None:
        """Create the rows that are missing. After a commit whose answer was lost, none is."""
        lock = {"type": type_of(self.options), "format": schema.FIRST_FORMAT}
        transaction.run(statement("load/lock"), lock)
        to, size = destination_of(transaction, self.options, self.like)
        rows = _with_stored_ids(to, self.batch.rows)
        if size != self.ours or self.created:
            rows = missing(transaction, to, rows, self.batch.earlier)
        marks = to.recorded.get("unfinished", [])
        if rows:
            create(transaction, to, rows)
            marks = [*self.mark.taken_from(marks), str(self.mark)]
        record = to.record(len(rows), self.mark.taken_from(marks) if self.batch.is_last else marks)
        transaction.run(statement("load/record"), {"record": record})
        self.created = len(rows) or self.created


def _with_stored_ids(to: Destination, rows: list[Row]) -> list[Row]:
    """An id is the same vertex as text and as an integer."""
    for at, is_text in enumerate(to.text_ids, start=1):
        if is_text != isinstance(rows[0][at], str):
            convert: Callable[[Any], Any] = str if is_text else _as_integer
            rows = [(*row[:at], convert(row[at]), *row[at + 1 :]) for row in rows]
    return rows


def _as_integer(text: str) -> int | str:
    return int(text) if _INTEGER.fullmatch(text) and abs(int(text)) < 2**63 else text


def _counting(done: Loaded, batch: Batch, created: int) -> Loaded:
    loops = 0 if done.target_label else sum(row[1] == row[2] for row in batch.rows)
    return replace(
        done,
        rows=done.rows + len(batch.rows),
        created=done.created + created,
        loops=done.loops + loops,
        repeats=done.repeats + sum(starmap(eq, pairwise(batch.rows))) + bool(batch.earlier),
    )
