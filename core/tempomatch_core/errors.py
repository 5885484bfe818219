"""The errors that every layer raises, and how a message or a note names an option.

Code writes `named("skip_bad_rows")`, and the front end that is being served decides what that
spells. Call it when the sentence is made, never at import.
"""

import json
import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from enum import Enum, auto
from typing import Any

_IRREGULAR_FLAGS = {"relationship_type": "--type"}
_IRREGULAR_KEYS = {"write": "run"}


class TempomatchError(Exception):
    """Base of every error that tempomatch raises on purpose. Its text is meant for the user.

    Where a matching was found and could not be written, `result` is that `Result`.
    """

    result: Any = None


class InputError(TempomatchError, ValueError):
    """The data or the options cannot be used as they are."""


class LimitError(InputError):
    """The job is past a stated limit or budget. The message says how to raise or avoid it."""


class DatabaseError(TempomatchError):
    """Neo4j cannot be started or reached, or it refused the work."""


class ViolationError(TempomatchError):
    """The pairings given to the verifier are not a matching."""


class FrontEnd(Enum):
    """Who reads the messages."""

    PYTHON = auto()
    COMMAND_LINE = auto()
    CYPHER = auto()
    HTTP = auto()


_front_end = ContextVar("front_end", default=FrontEnd.PYTHON)


def front_end() -> FrontEnd:
    return _front_end.get()


@contextmanager
def speaking(to: FrontEnd) -> Iterator[None]:
    """Word messages for a front end. A thread started in the block must copy its context."""
    token = _front_end.set(to)
    try:
        yield
    finally:
        _front_end.reset(token)


def flag_of(option: str) -> str:
    """An option's spelling on the command line."""
    return _IRREGULAR_FLAGS.get(option) or "--" + option.replace("_", "-")


def key_of(option: str) -> str:
    """An option's spelling in Cypher and HTTP."""
    first, *rest = _IRREGULAR_KEYS.get(option, option).split("_")
    return first + "".join(map(str.capitalize, rest))


def named(option: str) -> str:
    """An option as the reader writes it: skip_bad_rows, --skip-bad-rows or skipBadRows."""
    if front_end() is FrontEnd.PYTHON:
        return option
    return flag_of(option) if front_end() is FrontEnd.COMMAND_LINE else key_of(option)


def setting(**values: str | float | bool) -> str:
    """Options with values, ready to paste: `time="at"`, `--time at` or `time: "at"`."""
    separator = " " if front_end() is FrontEnd.COMMAND_LINE else ", "
    return separator.join(_setting(named(option), value) for option, value in values.items())


def _setting(name: str, value: str | float | bool) -> str:
    if front_end() is FrontEnd.COMMAND_LINE:
        return name if value is True else f"{name} {shlex.quote(str(value))}"
    if front_end() is FrontEnd.PYTHON:
        return f"{name}={value!r}"
    return f"{name}: {json.dumps(value, ensure_ascii=False)}"
