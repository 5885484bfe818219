"""The errors that every layer raises. They live here because this package imports no other."""


class TempomatchError(Exception):
    """Base of every error that tempomatch raises on purpose. Its text is meant for the user."""


class InputError(TempomatchError, ValueError):
    """The data or the options cannot be used as they are."""


class LimitError(InputError):
    """The job is past a stated limit or budget. The message says how to raise or avoid it."""


class DatabaseError(TempomatchError):
    """Neo4j cannot be started or reached, or it refused the work."""


class ViolationError(TempomatchError):
    """The pairings given to the verifier are not a matching."""
