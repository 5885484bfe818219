"""`tempomatch generate`, with a subcommand for each kind of stream."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from tempomatch.cli.commands import EXPLORE_PANEL
from tempomatch.cli.figures import print_figures
from tempomatch.cli.flags import Command, JsonFlag, OutputFlag, with_flags
from tempomatch.cli.report import print_notes
from tempomatch.cli.sources import open_graph, with_connection
from tempomatch_core.errors import InputError
from tempomatch_core.options import Options
from tempomatch_core.options.connection import ConnectionOptions
from tempomatch_core.options.declaration import OptionSet
from tempomatch_core.options.generators import (
    CubicOptions,
    ParticleOptions,
    PathOptions,
    SatOptions,
    UnitBallOptions,
)
from tempomatch_core.options.graph import LayoutOptions

if TYPE_CHECKING:
    import pandas as pd


PositionsFlag = Annotated[
    bool, typer.Option("--positions", help="Give the positions over time, and not the links.")
]
InputFile = Annotated[
    Path | None,
    typer.Argument(metavar="[FILE]", help="Without it the input is random.", show_default=False),
]

_MOVING: dict[str, tuple[type[OptionSet], str]] = {
    "particles": (ParticleOptions, "Groups of particles under friction and wind."),
    "unit-balls": (UnitBallOptions, "Unit balls of a chosen dimension, velocity and density."),
}
_CONSTRUCTIONS: dict[str, tuple[type[OptionSet], str]] = {
    "sat": (SatOptions, "The hard stream of a 3-SAT formula, from a DIMACS file."),
    "cubic": (CubicOptions, "The hard stream of a cubic graph, from a file with an edge a line."),
    "path": (PathOptions, "The hard stream on a path, from a board drawn with # and . marks."),
}


def register(app: typer.Typer) -> None:
    group = typer.Typer(
        no_args_is_help=True,
        help="Make a seeded stream: into a file (--output), into Neo4j (--type), or else as CSV "
        "on standard output.",
    )
    for kinds, command_for in ((_MOVING, _moving), (_CONSTRUCTIONS, _construction)):
        for kind, (model, description) in kinds.items():
            command = with_flags(model, into="own", model=model)(command_for(kind))
            group.command(kind, help=description)(
                with_connection(with_flags(LayoutOptions)(command))
            )
    app.add_typer(group, name="generate", rich_help_panel=EXPLORE_PANEL)


def _moving(kind: str) -> Command:
    def command(
        *,
        positions: PositionsFlag = False,
        output: OutputFlag = None,
        as_json: JsonFlag = False,
        own: OptionSet,
        options: Options,
        connection: ConnectionOptions,
    ) -> None:
        if positions and options.relationship_type:
            raise InputError("Neo4j takes links, not positions. Leave out --positions or --type.")
        _generate(kind, own, {"positions": positions}, output, as_json, options, connection)

    return command


def _construction(kind: str) -> Command:
    def command(
        file: InputFile = None,
        *,
        output: OutputFlag = None,
        as_json: JsonFlag = False,
        own: OptionSet,
        options: Options,
        connection: ConnectionOptions,
    ) -> None:
        _generate(kind, own, {"file": file}, output, as_json, options, connection)

    return command


def _generate(
    kind: str,
    own: OptionSet,
    extra: dict[str, Any],
    output: Path | None,
    as_json: bool,
    options: Options,
    connection: ConnectionOptions,
) -> None:
    from tempomatch.procedures.generate import generate
    from tempomatch_loaders.output import check_output, write_table

    if (options.model_fields_set or connection.model_fields_set) and not options.relationship_type:
        raise InputError("To generate into Neo4j, name the relationship type with --type.")
    if output:
        check_output(output)
    made = generate(kind, own.model_dump(exclude_unset=True) | extra)
    print_notes(made.notes)
    figures = made.summary()
    if output:
        write_table(made.frame, output)
    if options.relationship_type:
        figures |= _load(made.frame, options, connection)
    if output or options.relationship_type or as_json:
        print_figures(figures, as_json=as_json)
    else:
        made.frame.to_csv(sys.stdout, index=False, lineterminator="\n")


def _load(frame: "pd.DataFrame", options: Options, connection: ConnectionOptions) -> dict[str, Any]:
    from tempomatch.api.progress import counting_rows
    from tempomatch.procedures.load import load

    with open_graph(connection, start=True) as graph, counting_rows() as on_progress:
        loaded = load(lambda: graph, frame, options, on_progress)
    return {"relationship_type": loaded.relationship_type, "created": loaded.created}
