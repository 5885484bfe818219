"""`tempomatch match`."""

import typer

from tempomatch.cli.commands import MATCH_PANEL
from tempomatch.cli.flags import FileArgument, JsonFlag, OutputFlag, with_flags
from tempomatch.cli.report import print_result
from tempomatch.options import FileOptions, ModelOptions, Options, SolverOptions
from tempomatch.terminal import watching


def register(app: typer.Typer) -> None:
    app.command(rich_help_panel=MATCH_PANEL)(match)


@with_flags(ModelOptions, SolverOptions, FileOptions)
def match(
    file: FileArgument = None,
    *,
    output: OutputFlag = None,
    as_json: JsonFlag = False,
    options: Options,
) -> None:
    """Find a largest matching in a file, or in a graph in Neo4j."""
    from tempomatch.procedures.match import match
    from tempomatch.procedures.source import DataSource

    with watching() as monitor:
        result = match(DataSource(file), options, monitor)
    print_result(result, as_json=as_json)
