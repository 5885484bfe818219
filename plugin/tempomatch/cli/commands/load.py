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
from tempomatch_core.options.graph import LayoutOptions, OpenEndOptions

LoadedFile = Annotated[
    Path, typer.Argument(metavar="FILE", help="A file of timed edges, or - for standard input.")
]


def register(app: typer.Typer) -> None:
    app.command(rich_help_panel=NEO4J_PANEL)(load)


@with_connection
@with_flags(LayoutOptions, FileOptions, LinkOptions, OpenEndOptions)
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
        facts = asdict(done) | {"notes": None}
        print_json({name: value for name, value in facts.items() if value is not None})
        return
    source, target = (
        f"(:{label} {{{done.key}}})" for label in (done.label, done.target_label or done.label)
    )
    counts = {
        "there already": done.rows - done.created,
        "loops": done.loops,
        "repeats": done.repeats,
    }
    print_facts(
        {
            "graph": f"{source}-[:{done.relationship_type} {{{done.time_property}}}]->{target}",
            "rows": done.rows,
            "created": done.created,
            **{name: count for name, count in counts.items() if count},
            "seconds": f"{done.seconds:.2f}",
        }
    )
