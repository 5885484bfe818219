"""`tempomatch gamma-edges`."""

from pathlib import Path
from typing import Annotated

import typer

from tempomatch.cli.commands import EXPLORE_PANEL
from tempomatch.cli.figures import print_figures
from tempomatch.cli.flags import FileArgument, JsonFlag, with_flags
from tempomatch.cli.report import print_notes
from tempomatch.cli.sources import open_source, with_connection
from tempomatch_core.options import FileOptions, GraphOptions, ModelOptions, Options, RunOptions
from tempomatch_core.options.connection import ConnectionOptions

OutputFlag = Annotated[
    Path | None,
    typer.Option("--output", "-o", metavar="FILE", help="Save as CSV, Parquet, JSON or GraphML."),
]


def register(app: typer.Typer) -> None:
    app.command("gamma-edges", rich_help_panel=EXPLORE_PANEL)(gamma_edges)


@with_connection
@with_flags(ModelOptions, FileOptions, GraphOptions, RunOptions)
def gamma_edges(
    file: FileArgument = None,
    *,
    output: OutputFlag = None,
    as_json: JsonFlag = False,
    options: Options,
    connection: ConnectionOptions,
) -> None:
    """Count or save the candidates: the pairs that are linked for gamma slots in a row.

    With --radius it also reports velocity and density, and saves the normalized centres.
    """
    from tempomatch.procedures.exports import CANDIDATE_SUFFIXES, save_candidates
    from tempomatch.procedures.gamma_edges import gamma_edges
    from tempomatch.procedures.geometry import geometry
    from tempomatch.procedures.posing.rules import require_model
    from tempomatch_loaders.output import checked_suffix

    require_model(options)
    if output:
        checked_suffix(output, CANDIDATE_SUFFIXES)
    with open_source(file, options, connection) as source:
        found = gamma_edges(source, options)
    measured = geometry(found) if options.radius else None
    if output:
        save_candidates(found.instance, measured.centres if measured else found.frame, output)
    print_notes(found.instance.notes)
    figures = found.summary() | (measured.summary() if measured else {})
    print_figures(figures, options.write, as_json=as_json)
