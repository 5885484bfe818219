"""`tempomatch match`."""

import typer

from tempomatch.cli.commands import MATCH_PANEL
from tempomatch.cli.flags import FileArgument, JsonFlag, OutputFlag, with_flags
from tempomatch.cli.report import print_result
from tempomatch.cli.sources import open_source, with_connection
from tempomatch.terminal import watching
from tempomatch_core.options import (
    ClusterOptions,
    FileOptions,
    GraphOptions,
    ModelOptions,
    Options,
    SolverOptions,
    WriteOptions,
)
from tempomatch_core.options.connection import ConnectionOptions


def register(app: typer.Typer) -> None:
    app.command(rich_help_panel=MATCH_PANEL)(match)


@with_connection
@with_flags(ModelOptions, SolverOptions, FileOptions, GraphOptions, WriteOptions, ClusterOptions)
def match(
    file: FileArgument = None,
    *,
    output: OutputFlag = None,
    as_json: JsonFlag = False,
    options: Options,
    connection: ConnectionOptions,
) -> None:
    """Find a largest matching in a file, or in a graph in Neo4j."""
    from tempomatch.procedures.match import match
    from tempomatch.procedures.posing.rules import require_model
    from tempomatch_loaders.output import check_output, write_table

    require_model(options)
    if output:
        check_output(output)
    with open_source(file, options, connection) as source, watching() as monitor:
        result = match(source, options, monitor)
    if output:
        write_table(result.pairings, output)
    print_result(result, as_json=as_json)
