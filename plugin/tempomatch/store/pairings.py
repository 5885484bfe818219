"""The pairings of a run, out of Neo4j again."""

import time
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from tempomatch.store import vertices
from tempomatch.store.runs import MATCHING, Run, find_run
from tempomatch.store.transaction import Graph, Record, Transaction
from tempomatch_core.arrays import Mask
from tempomatch_core.errors import DatabaseError, InputError
from tempomatch_core.options import WindowOptions
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.window import Window
from tempomatch_cypher.statements import Cypher, statement
from tempomatch_cypher.transaction import fetch
from tempomatch_loaders.graph.times import as_parameter, to_ticks
from tempomatch_loaders.tidy import column_of, times_of

_ATTEMPTS = 10
_PAUSE_SECONDS = 0.1
_COLUMNS = ["source", "target", "start", "end", "slot"]
_DETAILS = ["weight", "request", "plan", "element"]


@dataclass(frozen=True, eq=False)
class Page:
    """Some of a run's pairings, out of the `total` that were asked for.

    `pairings` has the columns of a result's, and `nodes` the element ids of their two ends.
    `earlier` marks those that were placed before the run's latest plan.
    """

    run: Run
    pairings: pd.DataFrame
    nodes: pd.DataFrame
    total: int
    earlier: Mask


def read_pairings(
    graph: Graph,
    name: str,
    window: WindowOptions | None = None,
    *,
    offset: int = 0,
    limit: int | None = None,
    tables: bool = False,
) -> Page:
    """A run's pairings in time order, or those that overlap the `start` and `end` of `window`.

    With `tables`, the page's run has its tables.
    """
    part = _Part(window or WindowOptions(), offset, limit)

    def read(transaction: Transaction) -> Page:
        run, found = _whole(transaction, name, part, tables=tables)
        return _page(transaction, run, _frame(found["page"]), found["total"])

    return fetch(graph, read)


def stored_pairings(transaction: Transaction, name: str) -> tuple[Run, pd.DataFrame]:
    """A run, and its pairings as they are stored, in the order of their element ids.

    Source and target are Neo4j's ids of nodes, and start and end are ticks. The other columns are
    slot, weight, request, plan and element.
    """
    run, found = _whole(transaction, name, _Part(WindowOptions(), detailed=True))
    return run, _frame(found["page"]).sort_values("element", ignore_index=True)


def clock_of(run: Run) -> Clock:
    """The clock that a run's times are on."""
    return Clock(run.time_kind, run.time_unit, run.parameters.get("timezone", "UTC"))


@dataclass(frozen=True)
class _Part:
    window: WindowOptions
    offset: int = 0
    limit: int | None = None
    detailed: bool = False


def _whole(
    transaction: Transaction, name: str, part: _Part, *, tables: bool = False
) -> tuple[Run, Record]:
    """Read until no write has come in between.

    Neo4j shows a reader each commit as it happens. So the run must be the same before and after,
    and have all its pairings, or else lack the same number twice (its user may delete some).
    """
    stored = None
    for _ in range(_ATTEMPTS):
        run = find_run(transaction, name, tables=tables)
        found = _read(transaction, run, part)
        is_whole = found["stored"] in (run.figures.get("size"), stored)
        if is_whole and find_run(transaction, name) == run:
            return run, found
        stored = found["stored"]
        time.sleep(_PAUSE_SECONDS)
    raise DatabaseError(f"The run {name!r} is being replaced over and over. Try again later.")


def _read(transaction: Transaction, run: Run, part: _Part) -> Record:
    if run.kind != MATCHING:
        raise InputError(f"The run {run.name!r} is of the kind {run.kind}, and has no pairings.")
    window = Window.of(clock_of(run), part.window)
    bounds = {
        name: None if tick is None else as_parameter(tick)
        for name, tick in (("start", window.start), ("end", window.end))
    }
    is_detailed = part.detailed or run.columns or run.plan
    text = statement(
        "runs/pairings",
        type=run.relationship_types[0],
        start=to_ticks("since", run.time_kind),
        end=to_ticks("until", run.time_kind),
        details=statement("runs/details") if is_detailed else Cypher("[]"),
    )
    which = {"run": run.mark, "offset": part.offset, "limit": part.limit}
    return transaction.run(text, which | bounds)[0]


def _frame(rows: list[list[Any]]) -> pd.DataFrame:
    """The details keep Python's own values, with None for a missing one."""
    columns = dict(zip(_COLUMNS + _DETAILS, zip(*rows, strict=True), strict=False))
    plain = {name: np.array(columns.get(name, np.empty(0, np.int64))) for name in _COLUMNS}
    details = {name: pd.Series(columns.get(name), range(len(rows)), object) for name in _DETAILS}
    return pd.DataFrame(plain | details)


def _page(transaction: Transaction, run: Run, rows: pd.DataFrame, total: int) -> Page:
    nodes, source, target = vertices.number(
        transaction,
        rows["source"].to_numpy(),
        rows["target"].to_numpy(),
        run.key,
        bipartite=run.bipartite,
    )
    order = np.lexsort((np.maximum(source, target), np.minimum(source, target), rows["start"]))
    rows = rows.iloc[order].reset_index(drop=True)
    ends = {"source": source[order], "target": target[order]}
    pairings = rows[[*_COLUMNS, *run.columns]].assign(
        **{end: nodes.names[which] for end, which in ends.items()},
        **{name: times_of(rows[name].to_numpy(), clock_of(run)) for name in ("start", "end")},
        **{name: column_of(rows[name].to_numpy()) for name in run.columns},
    )
    elements = pd.DataFrame({end: nodes.elements[which] for end, which in ends.items()})
    earlier = (rows["plan"] != run.plan).to_numpy() & (run.plan is not None)
    return Page(run, pairings, elements, total, earlier)
