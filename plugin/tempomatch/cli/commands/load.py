"""`tempomatch load`."""

from contextlib import ExitStack
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from tempomatch.cli.commands import NEO4J_PANEL
from tempomatch.cli.flags import JsonFlag, with_flags
from tempomatch.cli.report import print_facts, print_json, print_notes
from tempomatch.cli.sources import open_graph, with_connection
from tempomatch_core.options import FileOptions, LinkOptions, Options
from tempomatch_core.options.connection import ConnectionOptions
from tempomatch_core.options.graph import LayoutOptions

LoadedFile = Annotated[
    Path, typer.Argument(metavar="FILE", help="A file of timed edges, or - for standard input.")
]


def register(app: typer.Typer) -> None:
    app.command(rich_help_panel=NEO4J_PANEL)(load)


@with_connection
@with_flags(LayoutOptions, FileOptions, LinkOptions)
def load(
    file: LoadedFile, *, as_json: JsonFlag = False, options: Options, connection: ConnectionOptions
) -> None:
    """Load a file into Neo4j, by default as LINK relationships between Entity nodes.

    Rows that the graph has already are not added again, so a load that stopped can be rerun.
    """
    from tempomatch.api.progress import counting_rows
    from tempomatch.procedures.load import load

    with ExitStack() as stack, counting_rows() as on_progress:
        done = load(
            lambda: stack.enter_context(open_graph(connection, start=True)),
            file,
            options,
            on_progress,
        )
    print_notes(done.notes)
    if as_json:
        print_json({name: value for name, value in asdict(done).items() if name != "notes"})
        return
    vertex = f"(:{done.label} {{{done.key}}})"
    counts = {
        "there already": done.rows - done.created,
        "loops": done.loops,
        "repeats": done.repeats,
    }
    print_facts(
        {
            "graph": f"{vertex}-[:{done.relationship_type} {{{done.time_property}}}]->{vertex}",
            "rows": done.rows,
            "created": done.created,
            **{name: count for name, count in counts.items() if count},
            "seconds": f"{done.seconds:.2f}",
        }
    )
