"""Where a command reads from: its FILE, or Neo4j.

A command takes both sets of flags, and then asks for its source::

    @with_connection
    @with_flags(ModelOptions, FileOptions, GraphOptions)
    def command(file: FileArgument = None, *, options: Options, connection: ConnectionOptions):
        with open_source(file, options, connection) as source:
            ...
"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from tempomatch.cli.flags import with_flags
from tempomatch_core.errors import InputError
from tempomatch_core.options import FileOptions, GraphOptions, Options, WindowOptions
from tempomatch_core.options.connection import ConnectionOptions
from tempomatch_core.options.declaration import OptionSet

if TYPE_CHECKING:
    from tempomatch.procedures.source import Source
    from tempomatch.store.transaction import Graph

with_connection = with_flags(ConnectionOptions, into="connection", model=ConnectionOptions)

_COUNTERPARTS = {"time": "time_property", "end_time": "end_time_property"}


@contextmanager
def open_graph(connection: ConnectionOptions, *, start: bool = False) -> Iterator["Graph"]:
    """The database that the flags name. `start` may start the managed Neo4j."""
    from tempomatch.api.connection import open_bolt

    bolt = open_bolt(connection, start=start)
    with bolt.driver:
        yield bolt


@contextmanager
def open_source(
    file: Path | None, options: Options, connection: ConnectionOptions, *, any_type: bool = False
) -> Iterator["Source"]:
    """The file, which needs no database, or else the graph. `any_type` does without --type."""
    is_graph = options.given("relationship_type", "query", "rows") or isinstance(
        options.availability, str
    )
    calendar = options.availability if file is None and not is_graph else None
    require_fitting_flags(file or calendar, options)
    if file or calendar:
        from tempomatch.procedures.source import DataSource

        yield DataSource(file)
        return
    if not any_type and not is_graph:
        raise InputError(
            "Give a FILE or --availability to read, or --type or --query to read Neo4j. "
            "`tempomatch inspect` lists the relationship types."
        )
    from tempomatch.store.source import GraphSource

    with open_graph(connection) as graph:
        yield GraphSource(graph)


def require_fitting_flags(file: Path | None, options: Options) -> None:
    """Refuse a flag that would have no effect, being for the other kind of source."""
    if file is not None:
        for name in _given(options, GraphOptions, but=FileOptions):
            raise InputError(
                f"{options.flag_of(name)} is for reading Neo4j, and {file} is a file. "
                "Leave out one or the other."
            )
        return
    for name in _given(options, FileOptions, but=GraphOptions):
        instead = _COUNTERPARTS.get(name)
        way_out = f"In a graph it is {options.flag_of(instead)}." if instead else "Give the FILE."
        raise InputError(f"{options.flag_of(name)} is for reading a file. {way_out}")


def _given(options: Options, group: type[OptionSet], but: type[OptionSet]) -> list[str]:
    shared = but.model_fields.keys() | WindowOptions.model_fields.keys()
    return sorted((options.model_fields_set & group.model_fields.keys()) - shared)
