"""Numba's cache of compiled code, made quick to open and safe across releases.

This is the one module that relies on Numba's internals.
"""

# mypy: allow-untyped-calls

from collections.abc import Callable
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any

from numba.core.caching import FunctionCache
from numba.core.runtime.nrt import rtsys
from numba.extending import is_jitted


class CodeCache(FunctionCache):
    """The cached code of one function."""

    def __init__(self, function: Callable[..., Any]) -> None:
        """Raises RuntimeError where no folder is writable."""
        super().__init__(function)

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Cached code needs only Numba's runtime. Starting its compiler too would take 0.3 s."""
        rtsys.initialize(context)
        with self._guard_against_spurious_io_errors():
            try:
                return self._load_overload(signature, context)
            except (AttributeError, ImportError):  # It names a type that another release had.
                self.flush()
        return None

    def signatures(self, context: Any) -> list[Any]:
        """Those for which there is code that is up to date and fits this processor."""
        try:
            keys = list(self._cache_file._load_index())
        except (AttributeError, ImportError, OSError):
            return []
        return [key[0] for key in keys if key == self._index_key(key[0], context.codegen())]

    def _index_key(self, signature: Any, codegen: Any) -> tuple[Any, ...]:
        """Numba watches only the function's own file, but the code of its helpers is in it too."""
        files = sorted(_files_of(self._py_func))
        return (*super()._index_key(signature, codegen), tuple(map(_digest, files)))


def _files_of(function: Callable[..., Any]) -> set[str]:
    """The source files of a function and of all the compiled functions that it calls."""
    reached = [function]
    for caller in reached:
        for name in caller.__code__.co_names:
            callee = caller.__globals__.get(name)
            if callee is not None and is_jitted(callee) and callee.py_func not in reached:
                reached.append(callee.py_func)
    return {function.__code__.co_filename for function in reached}


@cache
def _digest(file: str) -> bytes:
    try:
        return sha256(Path(file).read_bytes()).digest()
    except OSError:  # In an archive, which Numba watches as a whole.
        return b""
