"""Procedures running in threads of their own, so that the server answers while they solve."""

import gc
import logging
import secrets
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from time import monotonic, sleep
from typing import Any, Literal, NamedTuple

import pandas as pd
import pyarrow as pa
from starlette.exceptions import HTTPException

from tempomatch.charts.draw import Subject
from tempomatch.solvers.search import Monitor, Progress
from tempomatch.web.errors import status_of
from tempomatch.web.pairings import Pairings
from tempomatch.web.uploads import Upload
from tempomatch_core.errors import FrontEnd, TempomatchError, speaking
from tempomatch_core.memory import trim_heap

KEPT_JOBS = 8
_SECONDS_TO_STOP = 5
# A briefer job leaves too little behind to be worth the pause of collecting it.
_BRIEF_SECONDS = 0.3


class Failure(NamedTuple):
    """An error without the exception, whose frames would hold on to a job's arrays."""

    status: int
    message: str

    @classmethod
    def of(cls, error: TempomatchError) -> "Failure":
        return cls(status_of(error), str(error))


@dataclass(frozen=True)
class Outcome:
    """What a procedure found. Its tables are made only once somebody asks for them.

    A matching that could not be written has a `failure` too.
    """

    summary: Mapping[str, Any]
    notes: tuple[str, ...] = ()
    rows: Callable[[], pd.DataFrame | Pairings] = pd.DataFrame
    reasons: Mapping[str, Callable[[], pd.DataFrame]] = field(default_factory=dict)
    subject: Subject | None = None
    cypher: str | None = None
    write: Callable[[Mapping[str, Any]], Mapping[str, Any]] | None = None
    failure: Failure | None = None


Work = Callable[[Monitor], Outcome]


class Course:
    """The progress of a search. A monitor that referred to its job instead would make a cycle."""

    def __init__(self) -> None:
        self.history: list[Progress] = []
        self._began = monotonic()

    @property
    def seconds(self) -> float:
        """On the clock of the search, which begins once the data has been read."""
        return monotonic() - self._began

    def record(self, progress: Progress) -> None:
        self._began = monotonic() - progress.seconds
        self.history.append(progress)


class Job:
    """One call of a procedure. Only its own thread changes it, but for `monitor.stop`."""

    def __init__(
        self, procedure: str, request: Mapping[str, Any], uploads: Mapping[str, Upload]
    ) -> None:
        self.id = secrets.token_hex(8)
        self.procedure, self.request, self.uploads = procedure, request, uploads
        self.created_at = datetime.now(UTC)
        self.course = Course()
        self.notes: list[str] = []
        self.monitor = Monitor(on_progress=self.course.record, on_note=self.notes.append)
        self.failure: Failure | None = None
        self.outcome: Outcome | None = None
        self._began = monotonic()
        self._ended: float | None = None

    @property
    def state(self) -> Literal["running", "done", "failed"]:
        return "running" if self._ended is None else "failed" if self.failure else "done"

    @property
    def seconds(self) -> float:
        return (self._ended or monotonic()) - self._began

    def worded(self, text: str) -> str:
        """A message with the user's names for the job's files."""
        for upload in self.uploads.values():
            text = upload.worded(text)
        return text

    def finished(self) -> Outcome:
        """The outcome. Raises the job's own error if it failed without one."""
        if self.outcome is not None:
            return self.outcome
        if self.failure is not None:
            raise HTTPException(self.failure.status, self.worded(self.failure.message))
        raise HTTPException(409, "The job is still running. Wait for it, or cancel it.")

    def run(self, work: Work) -> None:
        try:
            with speaking(FrontEnd.HTTP):
                self.outcome = work(self.monitor)
            self.failure = self.outcome.failure
        except TempomatchError as error:
            self.failure = Failure.of(error)
        except Exception:
            logging.getLogger(__name__).exception("The %s job failed.", self.procedure)
            self.failure = Failure(500, "The job failed. The server's log has the details.")
        finally:
            self._ended = monotonic()
        if self.seconds > _BRIEF_SECONDS:
            _release_memory()


class Jobs:
    """The running jobs, and the latest of those that have ended."""

    def __init__(self, most_running: int) -> None:
        self._most_running = most_running
        self._jobs: dict[str, Job] = {}
        self._lock = threading.Lock()

    def start(self, job: Job, work: Work) -> None:
        with self._lock:
            ended = [one for one in self._jobs.values() if one.state != "running"]
            if len(self._jobs) - len(ended) >= self._most_running:
                raise HTTPException(
                    429,
                    f"The server is running as many jobs as it may ({self._most_running}). "
                    "Try again when one has ended, or cancel one.",
                    headers={"Retry-After": "1"},
                )
            # Counted by procedure, so that playing with particles never pushes out a matching.
            for old in [one for one in ended if one.procedure == job.procedure][: 1 - KEPT_JOBS]:
                del self._jobs[old.id]
            self._jobs[job.id] = job
        threading.Thread(target=job.run, args=(work,), daemon=True).start()

    def newest_first(self) -> list[Job]:
        with self._lock:
            return list(reversed(self._jobs.values()))

    def get(self, id: str) -> Job:
        if job := self._jobs.get(id):
            return job
        raise HTTPException(
            404, f"There is no job {id!r}. A procedure's last {KEPT_JOBS} are kept. Run it again."
        )

    def stop(self) -> None:
        """Stop every job and wait a moment, as one that outlives the interpreter fails noisily."""
        with self._lock:
            jobs = list(self._jobs.values())
        for job in jobs:
            job.monitor.stop.set()
        deadline = monotonic() + _SECONDS_TO_STOP
        while any(job.state == "running" for job in jobs) and monotonic() < deadline:
            sleep(0.01)


def _release_memory() -> None:
    """Python's collector counts objects and not bytes, so a small cycle can hold large arrays."""
    gc.collect()
    pa.default_memory_pool().release_unused()
    trim_heap()
