"""Routes that start procedures as jobs, follow them, and read what they found."""

import asyncio
from time import monotonic
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Body, Depends, Query, Response
from fastapi.responses import JSONResponse
from pydantic import BaseModel, ConfigDict
from pydantic.alias_generators import to_camel

from tempomatch.charts.draw import draw
from tempomatch.charts.search import search
from tempomatch.web import fields, rows
from tempomatch.web.jobs import Job
from tempomatch.web.procedures import PROCEDURES, Procedure
from tempomatch.web.queries import Kind, Paging, Span, Times, View
from tempomatch.web.service import Served
from tempomatch_core.errors import InputError
from tempomatch_core.model.problem import relative_gap

router = APIRouter()
_POLL_SECONDS = 0.02

Wait = Annotated[
    float, Query(description="Seconds to wait for the job to end before answering.", ge=0, le=600)
]
Fields = Annotated[dict[str, Any], Body()]


class JobStatus(BaseModel):
    """A job. Size and bound move while it searches, and `summary` comes once it is done."""

    model_config = ConfigDict(alias_generator=to_camel, populate_by_name=True)

    id: str
    procedure: str
    state: Literal["running", "done", "failed"]
    cancelled: bool
    seconds: float
    size: int | None
    upper_bound: int | None
    gap: float | None
    summary: dict[str, Any] | None
    notes: list[str]
    cypher: str | None
    error: str | None

    @classmethod
    def of(cls, job: Job) -> "JobStatus":
        state = job.state  # Read first: the job's thread sets it last.
        outcome, best = job.outcome, job.history[-1] if job.history else None
        return cls(
            id=job.id,
            procedure=job.procedure,
            state=state,
            cancelled=job.monitor.stop.is_set(),
            seconds=round(job.seconds, 3),
            size=best.size if best else None,
            upper_bound=best.upper_bound if best else None,
            gap=relative_gap(best.size, best.upper_bound) if best else None,
            summary=fields.camel_keys(outcome.summary) if outcome else None,
            notes=[*job.notes, *(outcome.notes if outcome else ())],
            cypher=outcome.cypher if outcome else None,
            error=job.error and str(getattr(job.error, "detail", job.error)),
        )


async def _job(id: str, service: Served) -> Job:
    return service.jobs.get(id)


Named = Annotated[Job, Depends(_job)]


async def _wait_for(job: Job, seconds: float) -> None:
    """Sleeping takes no thread, so any number of clients can wait."""
    deadline = monotonic() + seconds
    while job.state == "running" and monotonic() < deadline:
        await asyncio.sleep(_POLL_SECONDS)


def _add_procedure(name: str, procedure: Procedure) -> None:
    async def start(
        body: Fields, service: Served, response: Response, wait: Wait = 30
    ) -> JobStatus:
        job = service.jobs.start(name, await asyncio.to_thread(procedure.prepare, service, body))
        await _wait_for(job, wait)
        status = JobStatus.of(job)
        if status.state == "running" or not wait:
            response.status_code = 202
        else:
            job.finished()
        return status

    router.post(
        f"/{name}",
        name=name.replace("-", "_"),
        tags=["Procedures"],
        description=procedure.prepare.__doc__,
        responses={202: {"model": JobStatus, "description": "The job has been started."}},
        openapi_extra=procedure.openapi,
    )(start)


for _name, _procedure in PROCEDURES.items():
    _add_procedure(_name, _procedure)


@router.get("/jobs/{id}", tags=["Jobs"])
async def follow_job(job: Named, wait: Wait = 0) -> JobStatus:
    """The state of a job, with its size and bound so far."""
    await _wait_for(job, wait)
    return JobStatus.of(job)


@router.post("/jobs/{id}/cancel", tags=["Jobs"])
async def cancel_job(job: Named, wait: Wait = 0) -> JobStatus:
    """Stop the search. The job then ends with the best that it has found."""
    if job.state == "running":
        job.monitor.stop.set()
    return await follow_job(job, wait)


@router.get("/jobs/{id}/rows", tags=["Jobs"], responses=rows.RESPONSES)
def job_rows(job: Named, window: Span, paging: Paging, times: Times = "own") -> Response:
    """The rows of a finished job. A window keeps those that overlap it."""
    outcome = job.finished()
    frame, clock = outcome.rows(), outcome.clock
    if clock:
        frame = rows.during(frame, window, clock)
    elif window.model_fields_set or times != "own":
        raise InputError(f"The rows of {job.procedure} have no start and end.")
    page = rows.page_of(frame, paging)
    if clock and times == "millis":
        page = rows.in_milliseconds(page, clock)
    return rows.respond(page, len(frame), paging)


@router.get("/jobs/{id}/charts/{kind}", tags=["Jobs"])
def job_chart(job: Named, kind: Kind, view: View) -> JSONResponse:
    """A chart as Vega-Lite, with its data. `search` can be had while the job runs."""
    if kind == "search" and job.state == "running" and (history := list(job.history)):
        return JSONResponse(search(history, job.searched, "The search is running.").spec(view))
    subject = job.finished().subject
    if subject is None:
        raise InputError(f"There is no chart of {job.procedure}.")
    return JSONResponse(draw(subject, kind, view).spec)


@router.post("/jobs/{id}/write", tags=["Jobs"], openapi_extra=fields.request_body(fields.WRITE))
def write_job(job: Named, body: Fields) -> dict[str, Any]:
    """Write a finished matching of the graph back to it as a run, in place of any of that name."""
    write = job.finished().write
    if write is None:
        raise InputError(f"Only a matching can be written, and this job is {job.procedure}.")
    return fields.camel_keys(write(body))
