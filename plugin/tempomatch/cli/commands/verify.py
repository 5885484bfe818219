"""`tempomatch verify`."""

from pathlib import Path
from typing import Annotated

import typer

from tempomatch.cli.commands import MATCH_PANEL
from tempomatch.cli.flags import FileArgument, JsonFlag, with_flags
from tempomatch.cli.report import print_json
from tempomatch.cli.sources import open_graph, open_source, require_fitting_flags, with_connection
from tempomatch_core.errors import InputError, ViolationError
from tempomatch_core.options import FileOptions, GraphOptions, ModelOptions, Options
from tempomatch_core.options.connection import ConnectionOptions

PairingsFlag = Annotated[
    Path | None, typer.Option(metavar="FILE", help="The pairings, as `match --output` saves them.")
]
RunFlag = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="A stored run, which supplies the options it was made with."),
]


def register(app: typer.Typer) -> None:
    app.command(rich_help_panel=MATCH_PANEL)(verify)


@with_connection
@with_flags(ModelOptions, FileOptions, GraphOptions)
def verify(
    file: FileArgument = None,
    *,
    pairings: PairingsFlag = None,
    run: RunFlag = None,
    as_json: JsonFlag = False,
    options: Options,
    connection: ConnectionOptions,
) -> None:
    """Check that pairings are a matching of a file or a graph. Exit 1 names a violation."""
    try:
        if pairings is not None and run is None:
            size = _verify_pairings(file, pairings, options, connection)
        elif pairings is None and run is not None:
            size = _verify_run(file, run, options, connection)
        else:
            raise InputError("Name what to verify with either --pairings FILE or --run NAME.")
    except ViolationError as violation:
        if as_json:
            print_json({"valid": False, "violation": str(violation)})
        raise
    if as_json:
        print_json({"valid": True, "size": size})
    else:
        print(f"A valid matching of size {size:,}.")


def _verify_pairings(
    file: Path | None, path: Path, options: Options, connection: ConnectionOptions
) -> int:
    from tempomatch.procedures.verify import verify
    from tempomatch_loaders.output import read_table

    pairings = read_table(path)
    with open_source(file, options, connection) as source:
        verify(source, pairings, options)
    return len(pairings)


def _verify_run(
    file: Path | None, name: str, options: Options, connection: ConnectionOptions
) -> int:
    from tempomatch.procedures.runs import verify_run
    from tempomatch.procedures.source import DataSource

    require_fitting_flags(file, options)
    with open_graph(connection) as graph:
        return verify_run(graph, name, options, DataSource(file) if file else None).total
