"""Compilation of hot loops: cached on disk, announced, and kept off the solvers' clock."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

import numba
from numba.core import event

_Function = TypeVar("_Function", bound=Callable[..., Any])


def compiled(function: _Function) -> _Function:
    """Compile `function` on first use, to run without the GIL.

    Numba caches the code beside the source or, where that is read-only, in the user's cache
    folder. It checks only the function's own file for changes: after editing a function that is
    called from compiled code in another file, delete the `__pycache__` folders.
    """
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
    try:
        return cast(_Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # No folder is writable, so every process compiles for itself.
        return cast(_Function, numba.njit(**options)(function))


def inlined(function: _Function) -> _Function:
    """Compile a helper into each of its compiled callers. It may not allocate arrays.

    Without Numba's runtime it counts no references to its arrays, which costs more than most
    helpers do.
    """
    options: dict[str, Any] = {"error_model": "numpy", "forceinline": True, "_nrt": False}
    return cast(_Function, numba.njit(**options)(function))


class _Compilations(event.Listener):
    """Follows Numba's compilations, which nest, and which its global lock keeps in one thread."""

    def __init__(self) -> None:
        self.announcers: list[Callable[[], None]] = []
        self._depth = 0
        # The seconds spent compiling so far, and when the present compilation began.
        self._state: tuple[float, float | None] = (0.0, None)

    def on_start(self, event: event.Event) -> None:
        self._depth += 1
        if self._depth == 1:
            self._state = (self._state[0], time.perf_counter())
            while self.announcers:
                self.announcers.pop()()

    def on_end(self, event: event.Event) -> None:
        self._depth -= 1
        if self._depth == 0:
            self._state = (time.perf_counter() - self.clock(), None)

    def clock(self) -> float:
        spent, since = self._state
        return (time.perf_counter() if since is None else since) - spent


_compilations = _Compilations()
event.register("numba:compile", _compilations)


def clock() -> float:
    """Seconds from an arbitrary point, standing still while code is compiled."""
    return _compilations.clock()


@contextmanager
def announcing_compilation(announce: Callable[[], None]) -> Iterator[None]:
    """Call `announce`, once, if something in this block is not in the cache."""
    _compilations.announcers.append(announce)
    try:
        yield
    finally:
        if announce in _compilations.announcers:
            _compilations.announcers.remove(announce)
