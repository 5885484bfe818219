"""Solve one stream at several resolutions, gammas and deltas."""

from collections.abc import Callable, Iterator
from itertools import product
from typing import Any

import pandas as pd

from tempomatch.procedures.instance import Instance, with_candidates
from tempomatch.procedures.match import require_algorithm, solve
from tempomatch.procedures.posing.rules import require_model, slot_counts
from tempomatch.procedures.posing.slots import slotted
from tempomatch.procedures.posing.tables import gathered
from tempomatch.procedures.posing.times import coarsest, lengths_of
from tempomatch.procedures.source import Source
from tempomatch.solvers.greedy import greedy
from tempomatch.solvers.papers.kernel import kernel_sizes
from tempomatch.solvers.search import Monitor
from tempomatch_core.errors import InputError
from tempomatch_core.model.stream import Stream
from tempomatch_core.options import Options, SweepOptions
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.grid import Grid

COLUMNS = (
    *("resolution", "gamma", "delta", "timed_edges", "candidates", "greedy"),
    *("size", "upper_bound", "status", "kernel_ratio", "kernel_edge_ratio"),
)
WEIGHT_COLUMNS = ("total_weight", "weight_bound")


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
    candidates, or with weights or rules. With weights, `WEIGHT_COLUMNS` follow. Once the monitor
    is stopped, the rows so far are returned.
    """
    require_model(
        cells if cells.given("gamma", "delta") else options, getattr(source, "data", None)
    )
    require_algorithm(options)
    monitor = monitor or Monitor()
    stream = gathered(source, options)
    plan = _plan(stream, cells, options, monitor)
    total, rows = sum(map(len, plan)), []
    on_cell(0, total)
    for instance, cell in _instances(stream, plan, monitor):
        rows.append(_row(instance, cell, monitor))
        on_cell(len(rows), total)
        if monitor.stop.is_set() and len(rows) < total:
            monitor.on_note(f"Stopped after {len(rows):,} of {total:,} cells.")
            break
    table = pd.DataFrame(rows, columns=(*COLUMNS, *WEIGHT_COLUMNS))
    return table if stream.weight is not None else table.drop(columns=[*WEIGHT_COLUMNS])


def records(table: pd.DataFrame) -> list[dict[str, Any]]:
    """The rows of a sweep as values that JSON can hold."""
    return table.astype(object).where(table.notna(), None).to_dict("records")


def _plan(
    stream: Stream, cells: SweepOptions, options: Options, monitor: Monitor
) -> list[list[Options]]:
    """The options of each cell, by resolution. A bad cell is refused before any is solved."""
    clock = Clock.of(stream.kind, stream.magnitude, options)
    plan, skipped = [], 0
    lengths = [*(cells.gamma or ()), *(cells.delta or ()), *lengths_of(stream, options)]
    for resolution in dict.fromkeys(cells.resolution or [coarsest(stream, options, lengths)]):
        base = options.model_copy(update={"resolution": resolution})
        grid = Grid.of(clock, base)
        models = dict.fromkeys(
            (grid.slot_count("gamma", gamma), grid.slot_count("delta", delta or gamma))
            for gamma, delta in product(cells.gamma or (1,), cells.delta or (None,))
        )
        valid = [{"gamma": gamma, "delta": delta} for gamma, delta in models if delta >= gamma]
        if cells.gamma is None and stream.length is not None:
            valid = [{"delta": model["delta"]} for model in valid]
        elif not cells.given("gamma", "delta"):
            slot_counts(grid, base)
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
    ratios: tuple[float | None, ...] = (None, None)
    if len(problem) and problem.is_plain:
        kept, kept_edges = kernel_sizes(problem)
        ratios = (kept / len(problem), kept_edges / edges)
    model, stays = result.parameters, result.measures.get("kept", 0)
    return (
        *(model["resolution"], model.get("gamma"), model["delta"], edges, len(problem)),
        *(stays + greedy(problem).size, result.size, result.upper_bound, result.status),
        *(*ratios, result.total_weight, result.weight_bound),
    )
