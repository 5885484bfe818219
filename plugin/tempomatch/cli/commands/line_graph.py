"""`tempomatch line-graph`."""

from pathlib import Path
from typing import Annotated

import typer

from tempomatch.cli.commands import EXPLORE_PANEL
from tempomatch.cli.figures import print_figures
from tempomatch.cli.flags import FileArgument, JsonFlag, with_flags
from tempomatch.cli.report import print_notes
from tempomatch.cli.sources import open_source, with_connection
from tempomatch_core.options import (
    FileOptions,
    GraphOptions,
    LineGraphOptions,
    ModelOptions,
    Options,
    RunOptions,
)
from tempomatch_core.options.connection import ConnectionOptions

OutputFlag = Annotated[
    Path | None,
    typer.Option(
        "--output",
        "-o",
        metavar="FILE",
        help="Save as .graphml, as .metis, or as a table of conflicts (CSV, Parquet or JSON).",
    ),
]
CandidatesFlag = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Save a table of the candidates, with their numbers."),
]


def register(app: typer.Typer) -> None:
    app.command("line-graph", rich_help_panel=EXPLORE_PANEL)(line_graph)


@with_connection
@with_flags(ModelOptions, LineGraphOptions, FileOptions, GraphOptions, RunOptions)
def line_graph(
    file: FileArgument = None,
    *,
    output: OutputFlag = None,
    candidates: CandidatesFlag = None,
    as_json: JsonFlag = False,
    options: Options,
    connection: ConnectionOptions,
) -> None:
    """Count or save the graph of the conflicts between candidates.

    Without --output or --write the conflicts are only counted, however many they are.
    """
    from tempomatch.procedures.exports import LINE_GRAPH_SUFFIXES
    from tempomatch.procedures.line_graph import counted_line_graph, line_graph
    from tempomatch.procedures.posing.rules import require_model
    from tempomatch_loaders.output import check_output, checked_suffix, write_table

    require_model(options)
    if output:
        checked_suffix(output, LINE_GRAPH_SUFFIXES)
    if candidates:
        check_output(candidates)
    with open_source(file, options, connection) as source:
        graph = (line_graph if output or options.write else counted_line_graph)(source, options)
    if output:
        graph.save(output)
    if candidates:
        write_table(graph.candidates.reset_index(names="number"), candidates)
    print_notes(graph.notes)
    print_figures(graph.summary(), options.write, as_json=as_json)
