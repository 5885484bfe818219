"""`tempomatch serve`."""

from contextlib import suppress
from typing import Annotated

import typer

from tempomatch.cli.commands import EXPLORE_PANEL
from tempomatch.cli.flags import with_flags
from tempomatch.cli.sources import with_connection
from tempomatch.extras import require_extra
from tempomatch.web.settings import token_for
from tempomatch_core.options.connection import ConnectionOptions
from tempomatch_core.options.serve import ServeOptions


def register(app: typer.Typer) -> None:
    app.command(rich_help_panel=EXPLORE_PANEL)(serve)


@with_connection
@with_flags(ServeOptions, model=ServeOptions)
def serve(
    *,
    allow_host: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="A host name that requests may use. Repeat it for more."),
    ] = None,
    options: ServeOptions,
    connection: ConnectionOptions,
) -> None:
    """Serve the dashboard and the HTTP API until Ctrl-C."""
    require_extra("web")
    token = token_for(options.host)
    from tempomatch.web.app import create_app
    from tempomatch.web.server import address_of, listen, server_of

    with listen(options.host, options.port) as listener, suppress(KeyboardInterrupt):
        app = create_app(options, connection, token, allow_host or ())
        print(f"The dashboard is at {address_of(listener)}/ (Ctrl-C stops it).", flush=True)
        server_of(app).run([listener])
