"""Hand the memory of finished jobs back to the system."""

import ctypes
import gc
import sys

import pyarrow as pa

# Only glibc has this.
_TRIM = getattr(ctypes.CDLL(None), "malloc_trim", None) if sys.platform == "linux" else None


def release_memory() -> None:
    """Python's collector counts objects and not bytes, so a small cycle can hold large arrays
    through many jobs. And each thread's allocator keeps the most that it ever took.
    """
    gc.collect()
    pa.default_memory_pool().release_unused()
    if _TRIM is not None:
        _TRIM(0)
