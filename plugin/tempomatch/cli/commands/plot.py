"""`tempomatch plot`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tempomatch.cli.commands import EXPLORE_PANEL
from tempomatch.cli.flags import FileArgument, with_flags
from tempomatch.cli.report import print_notes
from tempomatch.cli.sources import open_graph, open_source, with_connection
from tempomatch.extras import require_extra
from tempomatch.terminal import watching
from tempomatch_core.errors import InputError
from tempomatch_core.options import (
    FileOptions,
    GraphOptions,
    Options,
    RuleOptions,
    SolverOptions,
    SweepOptions,
    WindowOptions,
)
from tempomatch_core.options.charts import KINDS, ChartOptions, require_kind
from tempomatch_core.options.connection import ConnectionOptions

if TYPE_CHECKING:
    from tempomatch.charts.draw import Subject
    from tempomatch.procedures.source import Source


def register(app: typer.Typer) -> None:
    app.command(rich_help_panel=EXPLORE_PANEL)(plot)


@with_connection
# Here --rows is the chart's.
@with_flags(WindowOptions, RuleOptions, SolverOptions, FileOptions, GraphOptions, omit=("rows",))
@with_flags(SweepOptions, into="cells", model=SweepOptions)
@with_flags(ChartOptions, into="view", model=ChartOptions)
def plot(
    file: FileArgument = None,
    *,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="Save as PNG, SVG, HTML or JSON.")
    ],
    kind: Annotated[
        str | None,
        typer.Option(
            "--chart",
            metavar="KIND",
            help=f"One of {', '.join(KINDS)}. Default: stream, or schedule for a run.",
        ),
    ] = None,
    run: Annotated[
        str | None, typer.Option(metavar="NAME", help="Draw a stored run instead of solving.")
    ] = None,
    vertex: Annotated[
        list[str] | None,
        typer.Option(metavar="ID", help="Show this vertex, whose id may have commas. Repeatable."),
    ] = None,
    view: ChartOptions,
    cells: SweepOptions,
    options: Options,
    connection: ConnectionOptions,
) -> None:
    """Draw a matching, its line graph or a sweep.

    Only a sweep takes several values of --gamma, --delta and --resolution.
    """
    require_extra("charts")
    from tempomatch.charts.chart import check_path
    from tempomatch.charts.draw import draw
    from tempomatch.charts.scene import Scene
    from tempomatch.procedures.posing.rules import require_model
    from tempomatch.store.pairings import read_pairings

    check_path(output)
    if kind is not None:
        require_kind(kind)
    view = view.with_vertices(vertex or ())
    subject: Subject
    if run is None:
        require_model(cells if cells.given("gamma", "delta") else options)
        with open_source(file, options, connection) as source:
            subject = _solved(source, kind, cells, options)
    elif file or options.model_fields_set or cells.model_fields_set:
        raise InputError(
            "--run draws a run as it is stored, so it takes no file and no option of a matching. "
            "To show a part of it, use --from, --to and --vertices."
        )
    else:
        with open_graph(connection) as graph:
            page = read_pairings(graph, run)
        subject = Scene.of_run(page)
    chart = draw(subject, kind, view)
    chart.save(output)
    print_notes([*chart.spec["usermeta"]["notes"], f"Saved {output}."])


def _solved(source: "Source", kind: str | None, cells: SweepOptions, options: Options) -> "Subject":
    from tempomatch.procedures.match import match
    from tempomatch.procedures.sweep import sweep

    lists = {name: values for name, values in cells if values}
    for name in [name for name in lists if len(lists[name]) > 1 and kind != "sweep"]:
        raise InputError(f"Give one {name}, or draw them all with --chart sweep.")
    with watching() as monitor:
        if kind == "sweep":
            return sweep(source, cells, options, monitor)
        model = {name: value for name, (value,) in lists.items()}
        result = match(source, options.model_copy(update=model), monitor)
    print_notes(result.notes)
    return result
