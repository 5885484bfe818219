"""Solve one stream at several resolutions, gammas and deltas."""

from collections.abc import Callable, Iterator
from itertools import product
from typing import Any

import pandas as pd

from tempomatch.procedures.instance import Instance, require_model, slotted, with_candidates
from tempomatch.procedures.match import solve
from tempomatch.procedures.source import Source
from tempomatch.solvers.greedy import greedy
from tempomatch.solvers.papers.kernel import kernel_sizes
from tempomatch.solvers.search import Monitor
from tempomatch.solvers.table import algorithm_named
from tempomatch_core.errors import InputError
from tempomatch_core.model.stream import Stream
from tempomatch_core.options import Options, SweepOptions
from tempomatch_core.options.values import as_text_or_number
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.grid import Grid

COLUMNS = (
    *("resolution", "gamma", "delta", "timed_edges", "candidates", "greedy"),
    *("size", "upper_bound", "status", "kernel_ratio", "kernel_edge_ratio"),
)


def sweep(
    source: Source,
    cells: SweepOptions,
    options: Options,
    monitor: Monitor | None = None,
    on_cell: Callable[[int, int], None] = lambda done, total: None,
) -> pd.DataFrame:
    """A row of `COLUMNS` for each cell. The source is read once, and the limits are for each cell.

    Gamma and delta are given in slots. The kernel is the one for k = the greedy's size; its ratios
    are the shares of the candidates and of the timed edges that it keeps, and are missing without
    candidates. Once the monitor is stopped, the rows so far are returned.
    """
    require_model(cells)
    algorithm_named(options.algorithm)
    monitor = monitor or Monitor()
    stream = source.read(options)
    plan = _plan(stream, cells, options, monitor)
    total, rows = sum(map(len, plan)), []
    on_cell(0, total)
    for instance, cell in _instances(stream, plan, monitor):
        rows.append(_row(instance, cell, monitor))
        on_cell(len(rows), total)
        if monitor.stop.is_set() and len(rows) < total:
            monitor.on_note(f"Stopped after {len(rows):,} of {total:,} cells.")
            break
    return pd.DataFrame(rows, columns=COLUMNS)


def records(table: pd.DataFrame) -> list[dict[str, Any]]:
    """The rows of a sweep as values that JSON can hold."""
    return table.astype(object).where(table.notna(), None).to_dict("records")


def _plan(
    stream: Stream, cells: SweepOptions, options: Options, monitor: Monitor
) -> list[list[Options]]:
    """The options of each cell, by resolution. A bad cell is refused before any is solved."""
    clock = Clock.of(stream.kind, stream.magnitude, options)
    plan, skipped = [], 0
    for resolution in dict.fromkeys(cells.resolution or [None]):
        base = options.model_copy(update={"resolution": resolution})
        grid = Grid.of(clock, base)
        models = dict.fromkeys(
            (grid.slot_count("gamma", gamma), grid.slot_count("delta", delta or gamma))
            for gamma, delta in product(cells.gamma or (1,), cells.delta or (None,))
        )
        valid = [{"gamma": gamma, "delta": delta} for gamma, delta in models if delta >= gamma]
        skipped += len(models) - len(valid)
        plan.append([base.model_copy(update=model) for model in valid])
    if not any(plan):
        raise InputError("delta must be at least gamma, and it is less in every cell of the sweep.")
    if skipped:
        monitor.on_note(f"Cells left out because delta is less than gamma: {skipped:,}.")
    return [row for row in plan if row]


def _instances(
    stream: Stream, plan: list[list[Options]], monitor: Monitor
) -> Iterator[tuple[Instance, Options]]:
    for note in stream.notes:
        monitor.on_note(note)
    for same_resolution in plan:
        slots = slotted(stream, same_resolution[0])
        for cell in same_resolution:
            yield with_candidates(slots, cell), cell


def _row(instance: Instance, options: Options, monitor: Monitor) -> tuple[Any, ...]:
    problem, edges = instance.problem, len(instance.edges)
    result = solve(instance, options, monitor)
    kept, kept_edges = kernel_sizes(problem)
    return (
        as_text_or_number(instance.grid.resolution),
        *(problem.gamma, problem.delta, edges, len(problem), greedy(problem).size),
        *(result.size, result.upper_bound, result.status),
        *((kept / len(problem), kept_edges / edges) if len(problem) else (None, None)),
    )
