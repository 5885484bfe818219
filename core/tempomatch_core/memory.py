"""Give freed memory back to the system."""

import ctypes
from contextlib import suppress

# With fewer candidates it is not worth the time.
_LARGE = 200_000


def trim_heap() -> None:
    """Where the C library is glibc, which keeps what a thread has freed for that thread alone."""
    with suppress(AttributeError, OSError, TypeError):
        ctypes.CDLL(None).malloc_trim(0)


def release_memory(candidates: int) -> None:
    """The steps of a large search run in different threads, so their peaks would add up."""
    if candidates >= _LARGE:
        trim_heap()
