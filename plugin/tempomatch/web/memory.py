"""Hand the memory of finished jobs back to the system."""

import ctypes
import sys

import pyarrow as pa


def release_memory() -> None:
    """Without this, each thread's allocator keeps the most that any of its jobs ever took."""
    pa.default_memory_pool().release_unused()
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
