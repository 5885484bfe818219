"""Pairings and candidates on their way into Neo4j: batches of columns, and the Cypher for them."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from tempomatch.store import vertices
from tempomatch.store.runs import Run
from tempomatch.store.transaction import Transaction
from tempomatch.store.vertices import GraphStream
from tempomatch.store.zones import neo4j_zone
from tempomatch_core.arrays import Array
from tempomatch_core.errors import DatabaseError
from tempomatch_core.model.listing import Listing
from tempomatch_core.time.grid import Grid
from tempomatch_cypher.statements import Cypher, statement
from tempomatch_loaders.graph.times import from_ticks

BATCH = 10_000


def columns_of(listing: Listing) -> dict[str, Array]:
    """Those of weight and request that a listing has."""
    columns = {"weight": listing.weight, "request": listing.request}
    return {name: column for name, column in columns.items() if column is not None}


def parts(grid: Grid, more: Mapping[str, Array]) -> dict[str, Cypher]:
    """Cypher for `<start>` and `<end>` of row `i` of a batch, and for its `<more>` properties."""
    # Neo4j's zone "UTC" is unequal to the offset Z, which is what people compare with.
    in_zone = grid.clock.timezone != "UTC"
    times = {
        name: from_ticks(f"${name}[i]", grid.clock.kind, in_zone=in_zone)
        for name in ("start", "end")
    }
    return times | {"more": Cypher("".join(statement("runs/listed", name=name) for name in more))}


def batches(
    run: Run, grid: Grid, listing: Listing, columns: Mapping[str, Array]
) -> Iterator[dict[str, Any]]:
    """Parameters: `$run`, `$timezone`, and lists that begin at row `$first` of the listing.

    The lists are `$start`, `$end`, `$slot` and the `columns`.
    """
    lists = {"start": listing.start, "end": listing.end, "slot": listing.slot, **columns}
    shared = {"run": run.mark, "timezone": neo4j_zone(grid.clock.timezone)}
    for first in range(0, len(listing), BATCH):
        some = {name: column[first : first + BATCH].tolist() for name, column in lists.items()}
        yield shared | some | {"first": first}


def create_pairings(
    transaction: Transaction, run: Run, stream: GraphStream, grid: Grid, some: Listing
) -> None:
    """Create a relationship for each pairing. Those that are not kept carry the run's plan."""
    more = columns_of(some)
    if run.plan is not None:
        is_kept = np.zeros(len(some), np.bool_) if some.kept is None else some.kept
        more["plan"] = np.array([run.plan, None])[is_kept.astype(np.intp)]
    text = statement("runs/write_pairings", type=run.relationship_types[0], **parts(grid, more))
    elements = vertices.locate(transaction, stream, np.concatenate([some.source, some.target]))
    ends = {"source": elements[some.source], "target": elements[some.target]}
    for batch in batches(run, grid, some, more | ends):
        if transaction.run(text, batch)[0]["count"] != len(batch["slot"]):
            raise DatabaseError("A node was deleted during the write. Nothing was written.")
