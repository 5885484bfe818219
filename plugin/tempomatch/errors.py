"""The errors of tempomatch, under the name that users import."""

from tempomatch_core.errors import (
    DatabaseError,
    InputError,
    LimitError,
    TempomatchError,
    ViolationError,
)

__all__ = ["DatabaseError", "InputError", "LimitError", "TempomatchError", "ViolationError"]
