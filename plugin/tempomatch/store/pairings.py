"""The pairings of a run, into Neo4j and out again."""

import time
from dataclasses import dataclass

import numpy as np
import pandas as pd

from tempomatch.store import vertices
from tempomatch.store.runs import MATCHING, Run, find_run
from tempomatch.store.transaction import Graph, Record, Transaction
from tempomatch.store.vertices import GraphStream
from tempomatch_core.errors import DatabaseError, InputError
from tempomatch_core.model.listing import Listing
from tempomatch_core.options import WindowOptions
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.grid import Grid
from tempomatch_core.time.window import Window
from tempomatch_cypher.statements import Cypher, statement
from tempomatch_loaders.graph.times import as_parameter, from_ticks, to_ticks
from tempomatch_loaders.tidy import times_of

BATCH = 10_000
_ATTEMPTS = 10
_PAUSE_SECONDS = 0.1


@dataclass(frozen=True, eq=False)
class Page:
    """Some of a run's pairings, out of the `total` that were asked for.

    `pairings` has the columns of a result's, and `nodes` the element ids of their two ends.
    """

    run: Run
    pairings: pd.DataFrame
    nodes: pd.DataFrame
    total: int


def time_parts(grid: Grid) -> dict[str, Cypher]:
    """Cypher for `<start>` and `<end>`: the times at `$start[i]` and `$end[i]`."""
    # Neo4j's zone "UTC" is unequal to the offset Z, which is what people compare with.
    in_zone = grid.clock.timezone != "UTC"
    return {
        name: from_ticks(f"${name}[i]", grid.clock.kind, in_zone=in_zone)
        for name in ("start", "end")
    }


def create_candidates(
    transaction: Transaction, text: str, run: Run, stream: GraphStream, grid: Grid, some: Listing
) -> None:
    """Run a statement that creates something for each of `some` candidates, and counts them.

    It is given `$run`, `$timezone`, and the lists `$source` and `$target` (element ids), `$start`,
    `$end` (see `time_parts`) and `$slot`, whose first entry is candidate number `$first`.
    """
    elements = vertices.locate(transaction, stream, np.concatenate([some.source, some.target]))
    for first in range(0, len(some), BATCH):
        batch = some.subset(slice(first, first + BATCH))
        parameters = {
            "run": run.mark,
            "timezone": grid.clock.timezone,
            "first": first,
            "source": elements[batch.source].tolist(),
            "target": elements[batch.target].tolist(),
            "start": batch.start.tolist(),
            "end": batch.end.tolist(),
            "slot": batch.slot.tolist(),
        }
        if transaction.run(text, parameters)[0]["count"] != len(batch):
            raise DatabaseError("A node was deleted during the write. Nothing was written.")


def create_pairings(
    transaction: Transaction, run: Run, stream: GraphStream, grid: Grid, chosen: Listing
) -> None:
    text = statement("runs/write_pairings", type=run.relationship_types[0], **time_parts(grid))
    create_candidates(transaction, text, run, stream, grid, chosen)


def read_pairings(
    graph: Graph,
    name: str,
    window: WindowOptions | None = None,
    *,
    offset: int = 0,
    limit: int | None = None,
) -> Page:
    """A run's pairings in time order, or those that overlap the `start` and `end` of `window`.

    Neo4j shows a reader each commit as it happens. So the run must be the same before and after,
    and have all its pairings, or else lack the same number twice (its user may delete some).
    """
    stored = None
    for _ in range(_ATTEMPTS):
        with graph.begin() as transaction:
            run = find_run(transaction, name)
            row = _read(transaction, run, window or WindowOptions(), offset, limit)
            is_whole = row["stored"] in (run.figures.get("size"), stored)
            if is_whole and find_run(transaction, name) == run:
                return _page(transaction, run, row)
        stored = row["stored"]
        time.sleep(_PAUSE_SECONDS)
    raise DatabaseError(f"The run {name!r} is being replaced over and over. Try again later.")


def clock_of(run: Run) -> Clock:
    """The clock that a run's times are on."""
    return Clock(run.time_kind, run.time_unit, run.parameters.get("timezone", "UTC"))


def _read(
    transaction: Transaction, run: Run, options: WindowOptions, offset: int, limit: int | None
) -> Record:
    if run.kind != MATCHING:
        raise InputError(f"The run {run.name!r} is of the kind {run.kind}, and has no pairings.")
    window = Window.of(clock_of(run), options)
    bounds = {
        name: None if tick is None else as_parameter(tick)
        for name, tick in (("start", window.start), ("end", window.end))
    }
    text = statement(
        "runs/pairings",
        type=run.relationship_types[0],
        start=to_ticks("since", run.time_kind),
        end=to_ticks("until", run.time_kind),
    )
    return transaction.run(text, {"run": run.mark, "offset": offset, "limit": limit} | bounds)[0]


def _page(transaction: Transaction, run: Run, row: Record) -> Page:
    rows = pd.DataFrame(row["page"], columns=["source", "target", "start", "end", "slot"])
    rows = rows if len(rows) else rows.astype(np.int64)
    nodes, source, target = vertices.number(
        transaction, rows["source"].to_numpy(), rows["target"].to_numpy(), run.key
    )
    rows = rows.assign(source=source, target=target)
    rows = rows.sort_values(["slot", "source", "target"], ignore_index=True)
    ends = {end: rows[end].to_numpy() for end in ("source", "target")}
    pairings = rows.assign(
        **{end: nodes.names[which] for end, which in ends.items()},
        **{name: times_of(rows[name].to_numpy(), clock_of(run)) for name in ("start", "end")},
    )
    elements = pd.DataFrame({end: nodes.elements[which] for end, which in ends.items()})
    return Page(run, pairings, elements, row["total"])
