"""`tempomatch match`."""

from typing import TYPE_CHECKING, Annotated

import typer

from tempomatch.cli.commands import MATCH_PANEL
from tempomatch.cli.flags import (
    FileArgument,
    JsonFlag,
    PairingsOutputFlag,
    VertexFlag,
    with_flags,
)
from tempomatch.cli.report import print_result
from tempomatch.cli.sources import open_source, with_connection
from tempomatch.terminal import watching
from tempomatch_core.errors import TempomatchError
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

if TYPE_CHECKING:
    from tempomatch.procedures.result import Result

WhyNotFlag = Annotated[
    bool,
    typer.Option("--why-not", help="Say who has no pairing, which requests are unmet, and why."),
]


def register(app: typer.Typer) -> None:
    app.command(rich_help_panel=MATCH_PANEL)(match)


@with_connection
@with_flags(ModelOptions, SolverOptions, FileOptions, GraphOptions, WriteOptions, ClusterOptions)
def match(
    file: FileArgument = None,
    *,
    output: PairingsOutputFlag = None,
    vertex: VertexFlag = None,
    why_not: WhyNotFlag = False,
    as_json: JsonFlag = False,
    options: Options,
    connection: ConnectionOptions,
) -> None:
    """Find the best matching in a file, in calendars, or in a graph in Neo4j."""
    from tempomatch.procedures.match import match
    from tempomatch.procedures.posing.rules import require_model
    from tempomatch_loaders.output import check_pairings_output

    def hand_out(result: "Result") -> None:
        try:
            if output:
                result.save(output, vertex=vertex or None)
        finally:
            print_result(result, as_json=as_json, vertex=vertex or None, why_not=why_not)

    require_model(options)
    if output:
        check_pairings_output(output)
    try:
        with open_source(file, options, connection) as source, watching() as monitor:
            result = match(source, options, monitor)
    except TempomatchError as error:
        if error.result is not None:
            hand_out(error.result)
        raise
    hand_out(result)
