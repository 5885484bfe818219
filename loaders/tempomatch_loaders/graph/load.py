"""Load tidy frames into Neo4j, so that each row is there exactly once however often it is run.

A batch is one transaction. It takes the lock of its relationship type, sees which of its rows
the graph has, and creates the rest. Only the graph says which rows are there: no ledger does.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise, starmap
from operator import eq
from time import perf_counter
from typing import Any

from tempomatch_core.errors import DatabaseError, named
from tempomatch_core.options.graph import LayoutOptions
from tempomatch_cypher import schema
from tempomatch_cypher.statements import NOTHING, statement
from tempomatch_cypher.transaction import Graph, Transaction, commit
from tempomatch_loaders.graph.batches import Batch, Row, sorted_batches
from tempomatch_loaders.graph.destination import Destination, destination_of
from tempomatch_loaders.graph.times import from_ticks, to_ticks
from tempomatch_loaders.tidy import Tidy

BATCH = 10_000
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,18}")


@dataclass(frozen=True)
class Loaded:
    """What a load did. Of its `rows`, it `created` those that the graph did not have yet."""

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


def load_chunks(
    graph: Graph,
    chunks: Iterable[Tidy],
    like: Tidy,
    options: LayoutOptions,
    on_rows: Callable[[int], None] = lambda rows: None,
) -> Loaded:
    """Load `chunks`, whose columns are `like` these. `on_rows` hears how many rows are done."""
    began = perf_counter()
    with graph.begin() as transaction:
        to, _ = destination_of(transaction, options, like)
    done = Loaded(to.type, to.label, to.key, to.time)
    for batch in sorted_batches(chunks, BATCH):
        try:
            if not done.rows:
                _prepare(graph, to)
            add = partial(_add, batch=batch, options=options, like=like, ours=done.created)
            done = _counting(done, batch, commit(graph, add))
        except DatabaseError as error:
            if not done.rows:
                raise
            raise DatabaseError(
                f"{error} The first {done.rows:,} rows are loaded. "
                "Run the same load again to add the rest."
            ) from None
        on_rows(done.rows)
    return replace(done, seconds=perf_counter() - began)


def _prepare(graph: Graph, to: Destination) -> None:
    try:
        schema.create_unique_key(graph, to.label, to.key)
    except DatabaseError as error:
        raise DatabaseError(
            f"Loading needs a uniqueness constraint on the {to.key!r} of {to.label} nodes, "
            f"and it cannot be created. Mend the cause, "
            f"or choose another {named('label')} or {named('key')}. {error}"
        ) from None
    schema.create_unique_key(graph, schema.TYPE_LABEL, "name")
    schema.create_index(graph, to.type, to.time)


def _add(
    transaction: Transaction, *, batch: Batch, options: LayoutOptions, like: Tidy, ours: int
) -> int:
    """Create the batch's missing rows, and count them. This load has created `ours` so far."""
    name = options.relationship_type or schema.DEFAULT_TYPE
    transaction.run(statement("load/lock"), {"type": name, "format": schema.FORMAT})
    to, size = destination_of(transaction, options, like)
    rows = batch.rows
    if to.text_ids != isinstance(rows[0][1], str):
        convert = str if to.text_ids else _as_integer
        rows = [(time, convert(one), convert(other), end) for time, one, other, end in rows]
    if size != ours:
        rows = _missing(transaction, to, rows, batch.earlier)
    if rows:
        _create(transaction, to, rows)
    transaction.run(statement("load/record"), {"record": to.record(added=len(rows))})
    return len(rows)


def _missing(transaction: Transaction, to: Destination, rows: list[Row], earlier: int) -> list[Row]:
    text = statement(
        "load/existing",
        **to.parts,
        hint=schema.hint("seek", **to.parts),
        time_of_ticks=from_ticks("ticks", to.kind),
        until_ticks=to_ticks("until"),
    )
    parameters = {"times": list({row[0] for row in rows}), "ids": _ids(rows), "end": to.end}
    (found,) = transaction.run(text, parameters)
    spare = Counter({tuple(row): count for *row, count in found["rows"]})
    spare[rows[0]] -= earlier
    missing = []
    for row in rows:
        spare[row] -= 1
        if spare[row] < 0:
            missing.append(row)
    return missing


def _create(transaction: Transaction, to: Destination, rows: list[Row]) -> None:
    times, sources, targets, ends = map(list, zip(*rows, strict=True))
    ids = _ids(rows)
    position = {vertex: i for i, vertex in enumerate(ids)}
    parameters = {
        "ids": ids,
        "source": [position[vertex] for vertex in sources],
        "target": [position[vertex] for vertex in targets],
        "time": times,
    }
    end = NOTHING
    if to.end and ends[0] is not None:
        end = statement("load/end", property=to.end, end=from_ticks("$end[i]", to.kind))
        parameters["end"] = ends
    start = from_ticks("$time[i]", to.kind)
    transaction.run(statement("load/create", **to.parts, start=start, end=end), parameters)


def _ids(rows: list[Row]) -> list[Any]:
    """In one order for every load, so that two seldom wait for each other's nodes."""
    return sorted({row[1] for row in rows} | {row[2] for row in rows}, key=str)


def _as_integer(text: str) -> int | str:
    return int(text) if _INTEGER.fullmatch(text) and abs(int(text)) < 2**63 else text


def _counting(done: Loaded, batch: Batch, created: int) -> Loaded:
    return replace(
        done,
        rows=done.rows + len(batch.rows),
        created=done.created + created,
        loops=done.loops + sum(source == target for _, source, target, _ in batch.rows),
        repeats=done.repeats + sum(starmap(eq, pairwise(batch.rows))) + bool(batch.earlier),
    )
