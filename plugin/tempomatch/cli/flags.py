"""Flags made from the declared options, so that no command declares one again."""

import inspect
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from tempomatch_core.options import Options
from tempomatch_core.options.declaration import OptionSet

Command = Callable[..., None]

FileArgument = Annotated[
    Path | None,
    typer.Argument(
        metavar="[FILE]",
        help="A file of timed edges, or - for standard input. Without it, Neo4j is read.",
        show_default=False,
    ),
]
JsonFlag = Annotated[
    bool,
    typer.Option("--json", help="Print one JSON object, and nothing else, on standard output."),
]
OutputFlag = Annotated[
    Path | None,
    typer.Option("--output", "-o", metavar="FILE", help="Save as CSV, xlsx, Parquet or JSON."),
]
PairingsOutputFlag = Annotated[
    Path | None,
    typer.Option(
        "--output",
        "-o",
        metavar="FILE",
        help="Save the pairings: as a calendar (.ics), a workbook (.xlsx), CSV, Parquet or JSON.",
    ),
]
VertexFlag = Annotated[
    list[str] | None,
    typer.Option(
        metavar="ID", help="Show and save only this vertex's pairings. Repeat it for more."
    ),
]


def with_flags(
    *groups: type[OptionSet],
    into: str = "options",
    model: type[OptionSet] = Options,
    omit: tuple[str, ...] = (),
) -> Callable[[Command], Command]:
    """Give a command a flag for each option of `groups`, and pass it one `model` as `into`.

    Flags arrive as text and are validated by the options themselves, so the command line
    has the same defaults and messages as every other front end. The options to `omit` get none.
    """
    flags: dict[str, inspect.Parameter] = {}
    for group in groups:
        for name in group.model_fields:
            if name not in omit:
                flags.setdefault(name, _flag(group, name, prefix=into))

    def decorate(command: Command) -> Command:
        @wraps(command)
        def run(**arguments: Any) -> None:
            given = {name: arguments.pop(flag.name) for name, flag in flags.items()}
            given = {name: value for name, value in given.items() if value != []}
            command(**arguments, **{into: model.parse(given, *groups)})

        signature = inspect.signature(command)
        parameters = [
            *(parameter for parameter in signature.parameters.values() if parameter.name != into),
            *flags.values(),
        ]
        run.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return run

    return decorate


def _flag(group: type[OptionSet], name: str, prefix: str) -> inspect.Parameter:
    declared, spelled = group.model_fields[name].annotation, group.flag_of(name)
    is_switch = declared in (bool, bool | None)
    flag = typer.Option(
        f"{spelled}/--no-{spelled[2:]}" if declared == bool | None else spelled,
        help=group.help_of(name),
        metavar=None if is_switch else group.metavar_of(name),
        show_default=False,
        rich_help_panel=group.title_of(name),
    )
    sent_as: Any = bool if is_switch else list[str] if group.repeats(name) else str
    annotation = Annotated[sent_as | None, flag]
    return inspect.Parameter(
        f"{prefix}_{name}", inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation
    )
