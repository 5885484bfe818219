"""Temporal matching for Neo4j: the most pairings in which nobody is booked twice.

The names below are the public interface. Modules inside the package may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from tempomatch.errors import (
    DatabaseError,
    InputError,
    LimitError,
    TempomatchError,
    ViolationError,
)

if TYPE_CHECKING:
    from tempomatch.api.matching import match, read, verify
    from tempomatch.core.stream import Stream
    from tempomatch.procedures.result import Result

__all__ = [
    "DatabaseError",
    "InputError",
    "LimitError",
    "Result",
    "Stream",
    "TempomatchError",
    "ViolationError",
    "match",
    "read",
    "verify",
]

# Imported on first use, so that the command line starts without pandas and Numba.
_HOMES = {
    "Result": "procedures.result",
    "Stream": "core.stream",
    "match": "api.matching",
    "read": "api.matching",
    "verify": "api.matching",
}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version(__name__)
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
