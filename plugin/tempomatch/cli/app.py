"""The `tempomatch` command: its subcommands, and how errors become exit codes."""

import atexit
import gc
import sys
from importlib import import_module
from pkgutil import iter_modules
from typing import Annotated

import typer

import tempomatch
from tempomatch.cli import commands
from tempomatch.terminal import stderr
from tempomatch_core.errors import (
    DatabaseError,
    FrontEnd,
    TempomatchError,
    ViolationError,
    speaking,
)

# Imports make many objects and no garbage. Looking for some there and at the exit would take
# a quarter of a small job's time.
_OBJECTS_BETWEEN_COLLECTIONS = 50_000


def _print_version(wanted: bool) -> None:
    if wanted:
        print(tempomatch.__version__)
        raise typer.Exit


def _tempomatch(
    version: Annotated[
        bool,
        typer.Option(
            "--version", help="Print the version.", callback=_print_version, is_eager=True
        ),
    ] = False,
) -> None:
    """Find the most pairings in timed edges such that nobody is booked twice.

    New here? Run `tempomatch demo`.
    """


def build_app(wanted: str = "") -> typer.Typer:
    """The application, with the command `wanted` alone or, if there is none such, with all."""
    app = typer.Typer(
        callback=_tempomatch,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    modules = {one.name.replace("_", "-"): one.name for one in iter_modules(commands.__path__)}
    for module in [modules[wanted]] if wanted in modules else modules.values():
        import_module(f"{commands.__name__}.{module}").register(app)
    return app


def main(arguments: list[str] | None = None) -> None:
    """Run a command. Exit 0: done. 1: a violation. 2: bad input. 3: database trouble."""
    if arguments is None:  # The process is ours alone.
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        atexit.register(gc.freeze)
    words = sys.argv[1:] if arguments is None else arguments
    try:
        with speaking(FrontEnd.COMMAND_LINE):
            build_app(*words[:1])(arguments, prog_name="tempomatch")
    except ViolationError as violation:
        stderr().print(f"Not a matching. {violation}")
        sys.exit(1)
    except MemoryError:
        stderr().print("Error: Out of memory. Choose a narrower window or a coarser resolution.")
        sys.exit(2)
    except TempomatchError as error:
        stderr().print(f"Error: {error}")
        sys.exit(3 if isinstance(error, DatabaseError) else 2)
