"""`tempomatch sweep`."""

from typing import Any

import typer

from tempomatch.cli.commands import EXPLORE_PANEL
from tempomatch.cli.flags import FileArgument, JsonFlag, OutputFlag, with_flags
from tempomatch.cli.report import print_json
from tempomatch.cli.sources import open_source, with_connection
from tempomatch.terminal import stderr, watching
from tempomatch_core.options import (
    FileOptions,
    GraphOptions,
    Options,
    RuleOptions,
    SolverOptions,
    SweepOptions,
    WindowOptions,
)
from tempomatch_core.options.connection import ConnectionOptions

_HEADINGS = {
    "resolution": "resolution",
    "gamma": "gamma",
    "delta": "delta",
    "timed_edges": "timed edges",
    "candidates": "candidates",
    "greedy": "greedy",
    "size": "best",
    "upper_bound": "bound",
    "kernel_ratio": "kernel",
}


def register(app: typer.Typer) -> None:
    app.command(rich_help_panel=EXPLORE_PANEL)(sweep)


@with_connection
@with_flags(WindowOptions, RuleOptions, SolverOptions, FileOptions, GraphOptions)
@with_flags(SweepOptions, into="cells", model=SweepOptions)
def sweep(
    file: FileArgument = None,
    *,
    output: OutputFlag = None,
    as_json: JsonFlag = False,
    cells: SweepOptions,
    options: Options,
    connection: ConnectionOptions,
) -> None:
    """Solve for several resolutions, gammas and deltas, reading the data once.

    The time limit is for each cell.
    """
    from tempomatch.procedures.posing.rules import require_model
    from tempomatch.procedures.sweep import records, sweep
    from tempomatch_loaders.output import check_output, write_table

    require_model(cells if cells.given("gamma", "delta") else options)
    if output:
        check_output(output)
    with open_source(file, options, connection) as source, watching() as monitor:
        table = sweep(source, cells, options, monitor, _count_cells)
    if output:
        write_table(table, output)
    if as_json:
        print_json({"cells": records(table)})
    else:
        _print_table(records(table))


def _count_cells(done: int, total: int) -> None:
    if done < total and (console := stderr()).is_terminal:
        console.print(f"Cell {done + 1:,} of {total:,}", style="dim")


def _print_table(rows: list[dict[str, Any]]) -> None:
    weights = {name: name.replace("_", " ") for name in ("total_weight", "weight_bound")}
    headings = _HEADINGS | (weights if rows and "total_weight" in rows[0] else {})
    lines = [[*headings.values()], *([_text(name, row[name]) for name in headings] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("  ".join(map(str.rjust, line, widths)))


def _text(name: str, value: Any) -> str:
    if value is None:
        return "-"
    if name == "kernel_ratio":
        return f"{value:.0%}"
    return f"{value:,}" if isinstance(value, int) else str(value)
