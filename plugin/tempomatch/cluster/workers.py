"""Tasks on a Dask cluster: their names, progress and failures, and how they are stopped."""

import secrets
import signal
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Generic, TypeVar

import dask.config
from distributed import Client, Future, KilledWorker

from tempomatch.cluster.local import local_cluster
from tempomatch.solvers.search import Monitor
from tempomatch_core.errors import (
    FrontEnd,
    InputError,
    LimitError,
    TempomatchError,
    front_end,
    named,
    speaking,
)

T = TypeVar("T")

SECONDS_BETWEEN_NOTES = 5.0
_SECONDS_BETWEEN_LOOKS = 0.01
_CONNECT_SECONDS = 10
_SUBMITTING = {
    # The dashboard would show the caller's source code, which may hold a password.
    "distributed.diagnostics.computations.nframes": 0,
    "distributed.admin.large-graph-warning-threshold": "1 TB",
}


@lru_cache(maxsize=256)
def stop_of(job: str) -> threading.Event:
    """On a worker, the event that ends a job's searches early."""
    return threading.Event()


@contextmanager
def open_workers(scheduler: str | Client, monitor: Monitor) -> Iterator["Workers"]:
    """The workers that the option `scheduler` names. A client of the user's is left open."""
    if isinstance(scheduler, Client):
        if scheduler.asynchronous or scheduler.status != "running":
            raise InputError("The Dask client must be open, and must not be asynchronous.")
        yield Workers(scheduler, monitor)
        return
    with local_cluster() if scheduler == "local" else _connected(scheduler) as client:
        yield Workers(client, monitor)


@dataclass
class Workers:
    """A cluster, as one job uses it."""

    client: Client
    monitor: Monitor
    job: str = field(default_factory=lambda: secrets.token_hex(8))
    _submitted: int = 0
    _noted: float = field(default_factory=time.monotonic)
    _has_stopped: bool = False

    def lanes(self) -> int:
        """How many tasks can run at once."""
        with _explaining(self.client):
            return max(sum(self.client.nthreads().values()), 1)

    def run(self, what: str, tasks: Sequence[Callable[[], T]]) -> Iterator[T]:
        """Run tasks, and yield their answers in order. Dask repeats those of a lost worker."""
        futures: list[Future[T | TempomatchError]] = []
        try:
            with _explaining(self.client):
                futures += (self._submit(what, task) for task in tasks)
                for done, future in enumerate(futures):
                    self._look(what, done, len(tasks))
                    while not future.done():
                        time.sleep(_SECONDS_BETWEEN_LOOKS)
                        self._look(what, done, len(tasks))
                    answer = future.result()
                    future.release()
                    if isinstance(answer, TempomatchError):
                        raise answer
                    yield answer
        except BaseException:
            with suppress(Exception):
                self.client.cancel(futures)
                self._stop()
            raise

    @contextmanager
    def stopping_on_interrupt(self) -> Iterator[None]:
        """In this block Ctrl-C sets the monitor's `stop`. A second one interrupts as usual."""

        def stop(*_: object) -> None:
            signal.signal(signal.SIGINT, signal.default_int_handler)
            self.monitor.stop.set()

        is_main = threading.current_thread() is threading.main_thread()
        if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
            yield
            return
        signal.signal(signal.SIGINT, stop)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, signal.default_int_handler)

    def _submit(self, what: str, task: Callable[[], T]) -> "Future[T | TempomatchError]":
        self._submitted += 1
        key = f"tempomatch-{what}-{self.job}-{self._submitted}"
        with dask.config.set(_SUBMITTING):
            return self.client.submit(_Sealed(task), key=key, priority=-self._submitted)

    def _look(self, what: str, done: int, total: int) -> None:
        """Pass a stop on to the workers, and tell the monitor now and then how far they are."""
        if self.monitor.stop.is_set() and not self._has_stopped:
            self.monitor.on_note("Stopping: what is left is matched greedily. Ctrl-C gives up.")
            self._stop()
        if time.monotonic() - self._noted >= SECONDS_BETWEEN_NOTES:
            self._noted = time.monotonic()
            idle = "" if self.client.nthreads() else " The cluster has no worker yet."
            self.monitor.on_note(f"{what.capitalize()} tasks done: {done:,} of {total:,}.{idle}")

    def _stop(self) -> None:
        self._has_stopped = True
        self.client.run(_set_stop, self.job, on_error="ignore")


@dataclass(frozen=True, repr=False)
class _Sealed(Generic[T]):
    """A task of which Dask can show and log nothing: not its arguments, and not our errors."""

    task: Callable[[], T]
    reader: FrontEnd = field(default_factory=front_end)

    def __call__(self) -> T | TempomatchError:
        try:
            with speaking(self.reader):
                return self.task()
        except TempomatchError as error:
            return type(error)(str(error))


def _set_stop(job: str) -> None:
    stop_of(job).set()


def _connected(address: str) -> Client:
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (ValueError, KeyError, TypeError, RuntimeError) as error:
        raise InputError(
            f"scheduler must be 'local' or an address like tcp://host:8786, not {address!r} "
            f"({error})."
        ) from None
    except OSError:
        raise InputError(
            f"No Dask scheduler answers at {address}. Check that it is running, "
            "or give 'local' to use this machine."
        ) from None


@contextmanager
def _explaining(client: Client) -> Iterator[None]:
    try:
        yield
    except (KilledWorker, MemoryError):
        raise LimitError(
            "A task ran out of memory, or every worker that took it died. "
            f"Ask for more {named('slabs')}, or give the workers more memory."
        ) from None
    except Exception as error:
        if isinstance(error, CancelledError | OSError) or client.status != "running":
            raise InputError(
                f"The Dask cluster went away or cancelled the job ({type(error).__name__}). "
                "See the scheduler's log, and run the job again."
            ) from None
        if isinstance(error, ImportError) or "Error during deserialization" in str(error):
            raise InputError(
                "The Dask cluster cannot load the job. Install this release of tempomatch, with "
                "the extra 'dask', for the scheduler and every worker."
            ) from None
        raise
