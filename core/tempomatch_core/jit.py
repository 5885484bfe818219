"""Compilation of hot loops: cached on disk, announced, and kept off the solvers' clock."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from tempomatch_core.code_cache import CodeCache

_Function = TypeVar("_Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}
_cached: list[Any] = []


def compiled(function: _Function) -> _Function:
    """Compile `function` on first use, to run without the GIL.

    The code is cached beside the source or, where that is read-only, in the user's cache folder.
    If no folder is writable, every process compiles for itself. Allocating an array can take longer
    to compile than the loop does, so the kernels that every job needs are handed theirs.
    """
    kernel = numba.njit(nogil=True, **_OPTIONS)(function)
    with suppress(RuntimeError):
        kernel._cache = CodeCache(function)
        _cached.append(kernel)
    return cast(_Function, kernel)


def inlined(function: _Function) -> _Function:
    """Compile a helper into each of its compiled callers. It may not allocate arrays.

    Without Numba's runtime it counts no references to its arrays, which costs more than most
    helpers do.
    """
    options: dict[str, Any] = _OPTIONS | {"forceinline": True, "_nrt": False}
    return cast(_Function, numba.njit(**options)(function))


def load_cached() -> None:
    """Load whatever the cache has for the modules imported so far. Nothing is compiled."""
    for kernel in list(_cached):
        for signature in kernel._cache.signatures(kernel.targetctx):
            kernel.compile(signature)


class _Clock(event.Listener):
    """Stands still between each start and its end. They nest, and come from any thread."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._depth = 0
        # The seconds that it has stood still so far, and since when it does now.
        self._state: tuple[float, float | None] = (0.0, None)

    def on_start(self, event: object = None) -> None:
        with self._lock:
            self._depth += 1
            if self._depth == 1:
                self._state = (self._state[0], time.perf_counter())

    def on_end(self, event: object = None) -> None:
        with self._lock:
            self._depth -= 1
            if self._depth == 0:
                self._state = (time.perf_counter() - self.now(), None)

    def now(self) -> float:
        stood, since = self._state
        return (time.perf_counter() if since is None else since) - stood


class _Announcer(event.Listener):
    """Tells of the first compilation in this process that someone is waiting to hear of."""

    def __init__(self) -> None:
        self.waiting: list[Callable[[], None]] = []
        self._has_told = False

    def on_start(self, event: event.Event) -> None:
        if self.waiting and not self._has_told:
            self._has_told = True
            for announce in list(self.waiting):
                announce()

    def on_end(self, event: event.Event) -> None:
        pass


_clock, _announcer = _Clock(), _Announcer()
# Numba holds this lock both to compile code and to load it from the cache.
event.register("numba:compiler_lock", _clock)
event.register("numba:compile", _announcer)


def clock() -> float:
    """Seconds from an arbitrary point, standing still while code is compiled or loaded."""
    return _clock.now()


@contextmanager
def loading_code() -> Iterator[None]:
    """Stop the clock for a block that imports modules."""
    _clock.on_start()
    try:
        yield
    finally:
        _clock.on_end()


@contextmanager
def announcing_compilation(announce: Callable[[], None]) -> Iterator[None]:
    """Call `announce` if something in this block is not in the cache, once in a process."""
    _announcer.waiting.append(announce)
    try:
        yield
    finally:
        _announcer.waiting.remove(announce)
