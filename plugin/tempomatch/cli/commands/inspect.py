"""`tempomatch inspect`."""

import json
import shlex
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from tempomatch.cli.commands import EXPLORE_PANEL
from tempomatch.cli.flags import FileArgument, JsonFlag, with_flags
from tempomatch.cli.report import print_facts, print_json, print_notes
from tempomatch.cli.sources import open_source, with_connection
from tempomatch_core.options import FileOptions, GraphOptions, Options, WindowOptions
from tempomatch_core.options.connection import ConnectionOptions

if TYPE_CHECKING:
    from tempomatch.procedures.inspect import Inspection


def register(app: typer.Typer) -> None:
    app.command(rich_help_panel=EXPLORE_PANEL)(inspect)


@with_connection
@with_flags(WindowOptions, FileOptions, GraphOptions)
def inspect(
    file: FileArgument = None,
    *,
    as_json: JsonFlag = False,
    options: Options,
    connection: ConnectionOptions,
) -> None:
    """Show what a file or a graph holds that could be matched, and suggest a resolution."""
    from tempomatch.procedures.inspect import inspect_all

    with open_source(file, options, connection, any_type=True) as source:
        streams = inspect_all(source, options)
    if as_json:
        print_json({"streams": [stream.summary() for stream in streams]})
        return
    if not streams:
        print("The database has no relationships to match. `tempomatch load FILE` adds some.")
    for number, stream in enumerate(streams):
        if number:
            print()
        print_facts(_facts(stream, _command(stream, file, options)))
        print_notes(stream.notes)


def _facts(stream: "Inspection", command: str | None) -> dict[str, object]:
    kind = stream.time_kind and stream.time_kind + (", intervals" if stream.intervals else "")
    facts = {
        "type": stream.relationship_type,
        "labels": ", ".join(stream.labels or ()) or None,
        "key": stream.key,
        "rows": stream.rows,
        "vertices": stream.vertices,
        "time property": stream.time_property,
        "or else": ", ".join(stream.other_time_properties or ()) or None,
        "time": kind,
        "range": None if stream.first is None else f"{stream.first} to {stream.last}",
        "step": stream.step and str(stream.step),
        "index": {True: "serves windows", False: "none serves windows", None: None}[stream.indexed],
        "suggested resolution": stream.resolution and str(stream.resolution),
        "try": command,
    }
    return {name: value for name, value in facts.items() if value is not None}


def _command(stream: "Inspection", file: Path | None, options: Options) -> str | None:
    if (suggested := stream.suggested()) is None:
        return None
    flags = options.model_dump(mode="json", exclude_unset=True) | suggested
    words = ["tempomatch", "match", *([str(file)] if file and "availability" not in flags else [])]
    for name, value in flags.items():
        if isinstance(value, bool):
            words.append(options.flag_of(name) if value else f"--no-{options.flag_of(name)[2:]}")
        else:
            words += [
                options.flag_of(name),
                json.dumps(value) if isinstance(value, dict) else str(value),
            ]
    return shlex.join(words)
