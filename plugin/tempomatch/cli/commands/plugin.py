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
    from tempomatch.server.installation import Installation

    neo4j = Installation.at(home.resolve())
    print(f"Installed {plugin.install(neo4j)}.")
    print(f"It runs {sys.executable}, so the user that Neo4j runs as must be allowed to.")
    if neo4j.version is None:
        print(f"Neo4j's own jars are not in {neo4j.lib}, so check that it is 5.26 or later.")
    if not neo4j.settings_file.exists():
        print(
            f"There is no {neo4j.settings_file}. If it is elsewhere, set NEO4J_CONF to its folder."
        )
    if not neo4j.allows_procedures:
        print(f"Add tempomatch.* to dbms.security.procedures.allowlist in {neo4j.settings_file}.")
    print("Restart Neo4j (`neo4j restart`, or its service), then try: CALL tempomatch.version()")
