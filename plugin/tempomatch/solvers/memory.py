"""Give freed memory back to the system."""

import ctypes
from contextlib import suppress

# With fewer candidates it is not worth the time.
_LARGE = 200_000


def release_memory(candidates: int) -> None:
    """Where the C library is glibc, which keeps what a thread has freed for that thread alone.

    The steps of a search run in different threads, so their peaks would otherwise add up.
    """
    if candidates >= _LARGE:
        with suppress(AttributeError, OSError, TypeError):
            ctypes.CDLL(None).malloc_trim(0)
