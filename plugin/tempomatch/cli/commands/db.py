"""`tempomatch db start`, `stop` and `status`."""

from typing import Annotated

import typer

from tempomatch.cli.commands import NEO4J_PANEL
from tempomatch.cli.flags import JsonFlag
from tempomatch.cli.report import print_facts, print_json, print_notes

HeapFlag = Annotated[
    str | None,
    typer.Option(metavar="SIZE", help="Java's heap, such as 4g. Default: TEMPOMATCH_HEAP, or 2g."),
]


def register(app: typer.Typer) -> None:
    group = typer.Typer(no_args_is_help=True, help="Run a local Neo4j, without Docker or Java.")
    for command in (start, stop, status):
        group.command()(command)
    app.add_typer(group, name="db", rich_help_panel=NEO4J_PANEL)


def start(heap: HeapFlag = None, as_json: JsonFlag = False) -> None:
    """Start the managed Neo4j, unless it runs. The first start downloads it."""
    from tempomatch.server.managed import ManagedServer
    from tempomatch.server.settings import heap_size

    server = ManagedServer()
    server.start(heap)
    if heap and heap_size(heap) != server.status()["heap"]:
        print_notes(["It was running already, and keeps its heap until `tempomatch db stop`."])
    if server.has_stale_plugin():
        print_notes(
            ["Its procedures are another release's. `tempomatch db stop`, and start again."]
        )
    status(as_json)


def stop() -> None:
    """Stop the managed Neo4j. Its data stays."""
    from tempomatch.server.managed import ManagedServer

    print("Stopped." if ManagedServer().stop() else "The managed Neo4j is not running.")


def status(as_json: JsonFlag = False) -> None:
    """Say whether the managed Neo4j runs, and how to connect to it."""
    from tempomatch.server.managed import ManagedServer

    facts = ManagedServer().status()
    if as_json:
        print_json(facts)
        return
    facts["running"] = "yes" if facts["running"] else "no (`tempomatch db start` starts it)"
    print_facts({name.replace("_", " "): str(value) for name, value in facts.items() if value})
