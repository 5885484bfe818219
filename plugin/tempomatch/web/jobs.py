"""Procedures running in threads of their own, so that the server answers while they solve."""

import logging
import secrets
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from time import monotonic
from typing import Any, Literal

import pandas as pd
from starlette.exceptions import HTTPException

from tempomatch.charts.draw import Subject
from tempomatch.solvers.search import Monitor, Progress
from tempomatch_core.errors import FrontEnd, TempomatchError, speaking
from tempomatch_core.time.clock import Clock

KEPT_JOBS = 8


@dataclass(frozen=True)
class Outcome:
    """What a procedure found. `rows` is called only once somebody asks for them.

    There is a `clock` where the rows have a start and an end.
    """

    summary: Mapping[str, Any]
    notes: tuple[str, ...] = ()
    rows: Callable[[], pd.DataFrame] = pd.DataFrame
    clock: Clock | None = None
    subject: Subject | None = None
    cypher: str | None = None
    write: Callable[[Mapping[str, Any]], Mapping[str, Any]] | None = None


Work = Callable[[Monitor], Outcome]


class Job:
    """One call of a procedure. Only its own thread changes it, but for `monitor.stop`."""

    def __init__(self, procedure: str) -> None:
        self.id = secrets.token_hex(8)
        self.procedure = procedure
        self.history: list[Progress] = []
        self.notes: list[str] = []
        self.monitor = Monitor(on_progress=self._record, on_note=self.notes.append)
        self.error: Exception | None = None
        self.outcome: Outcome | None = None
        self._began = self._search_began = monotonic()
        self._ended: float | None = None

    @property
    def state(self) -> Literal["running", "done", "failed"]:
        return "running" if self._ended is None else "failed" if self.error else "done"

    @property
    def seconds(self) -> float:
        return (self._ended or monotonic()) - self._began

    @property
    def searched(self) -> float:
        """Seconds on the clock of the search, which begins once the data has been read."""
        return monotonic() - self._search_began

    def _record(self, progress: Progress) -> None:
        self._search_began = monotonic() - progress.seconds
        self.history.append(progress)

    def finished(self) -> Outcome:
        """The outcome. Raises the job's own error if it failed."""
        if self.error:
            raise self.error
        if self.outcome is None:
            raise HTTPException(409, "The job is still running. Wait for it, or cancel it.")
        return self.outcome

    def run(self, work: Work) -> None:
        try:
            with speaking(FrontEnd.HTTP):
                self.outcome = work(self.monitor)
        except (TempomatchError, HTTPException) as error:
            self.error = error.with_traceback(None)  # The frames hold the job's arrays.
        except Exception:
            logging.getLogger(__name__).exception("The %s job failed.", self.procedure)
            self.error = HTTPException(500, "The job failed. The server's log has the details.")
        finally:
            self._ended = monotonic()


class Jobs:
    """The running jobs, and the latest of those that have ended."""

    def __init__(self, most_running: int) -> None:
        self._most_running = most_running
        self._jobs: dict[str, Job] = {}
        self._lock = threading.Lock()

    def start(self, procedure: str, work: Work) -> Job:
        with self._lock:
            ended = [job for job in self._jobs.values() if job.state != "running"]
            if len(self._jobs) - len(ended) >= self._most_running:
                raise HTTPException(
                    429,
                    f"The server is running as many jobs as it may ({self._most_running}). "
                    "Try again when one has ended, or cancel one.",
                    headers={"Retry-After": "1"},
                )
            # Counted by procedure, so that playing with particles never pushes out a matching.
            for old in [job for job in ended if job.procedure == procedure][: 1 - KEPT_JOBS]:
                del self._jobs[old.id]
            job = Job(procedure)
            self._jobs[job.id] = job
        threading.Thread(target=job.run, args=(work,), daemon=True).start()
        return job

    def get(self, id: str) -> Job:
        if job := self._jobs.get(id):
            return job
        raise HTTPException(
            404, f"There is no job {id!r}. A procedure's last {KEPT_JOBS} are kept. Run it again."
        )

    def stop(self) -> None:
        with self._lock:
            for job in self._jobs.values():
                job.monitor.stop.set()
