"""`tempomatch plugin install`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from tempomatch.cli.commands import NEO4J_PANEL


def register(app: typer.Typer) -> None:
    group = typer.Typer(no_args_is_help=True, help="Make tempomatch callable from Cypher.")
    group.command()(install)
    app.add_typer(group, name="plugin", rich_help_panel=NEO4J_PANEL)


def install(
    home: Annotated[
        Path, typer.Argument(metavar="NEO4J_HOME", help="The folder that holds Neo4j's plugins/.")
    ],
) -> None:
    """Put the procedures into a Neo4j 5.26 or later. The managed Neo4j has them already."""
    from tempomatch.server import plugin

    home = home.resolve()
    print(f"Installed {plugin.install(home)}.")
    print(f"It runs {sys.executable}, so the user that Neo4j runs as must be allowed to.")
    if not plugin.is_allowed(home):
        print("Add tempomatch.* to dbms.security.procedures.allowlist in neo4j.conf.")
    print("Restart Neo4j (`neo4j restart`, or its service), then try: CALL tempomatch.version()")
