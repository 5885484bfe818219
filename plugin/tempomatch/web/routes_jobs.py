"""Routes that start procedures as jobs, follow them, and read what they found."""

import asyncio
from time import monotonic
from typing import Annotated, Any

import pandas as pd
from fastapi import APIRouter, Body, Depends, Query, Response
from fastapi.responses import JSONResponse

from tempomatch.charts.draw import draw
from tempomatch.charts.search import search
from tempomatch.procedures.posing.vertices import id_text
from tempomatch.web import fields, rows
from tempomatch.web.jobs import Job
from tempomatch.web.pairings import Pairings
from tempomatch.web.procedures import PROCEDURES, Procedure
from tempomatch.web.queries import Choice, ChoiceOptions, Kind, Paging, Search, Span, Vertex, View
from tempomatch.web.service import Served
from tempomatch.web.status import JobStatus
from tempomatch_core.errors import InputError

router = APIRouter()
_POLL_SECONDS = 0.02

Wait = Annotated[
    float, Query(description="Seconds to wait for the job to end before answering.", ge=0, le=600)
]
Fields = Annotated[dict[str, Any], Body()]


async def _job(id: str, service: Served) -> Job:
    return service.jobs.get(id)


Named = Annotated[Job, Depends(_job)]


async def _wait_for(job: Job, seconds: float) -> None:
    """Sleeping takes no thread, so any number of clients can wait."""
    deadline = monotonic() + seconds
    while job.state == "running" and monotonic() < deadline:
        await asyncio.sleep(_POLL_SECONDS)


def _without_rows(body: dict[str, Any]) -> dict[str, Any]:
    """A request as a job shows it again. Lists of objects may be megabytes long."""
    return {
        key: value
        for key, value in body.items()
        if not (isinstance(value, list) and any(isinstance(row, dict) for row in value))
    }


def _add_procedure(name: str, procedure: Procedure) -> None:
    async def start(body: Fields, service: Served, response: Response, wait: Wait = 30) -> Any:
        work = await asyncio.to_thread(procedure.prepare, service, body)
        job = Job(name, _without_rows(body), service.uploads.named_in(body))
        service.jobs.start(job, work)
        await _wait_for(job, wait)
        status = JobStatus.of(job)
        if status.state == "running" or not wait:
            response.status_code = 202
        elif job.failure is not None:
            kept = {} if job.outcome is None else {"job": job.id}
            return JSONResponse({"error": status.error} | kept, job.failure.status)
        return status

    router.post(
        f"/{name}",
        name=name.replace("-", "_"),
        tags=["Procedures"],
        description=" ".join((procedure.prepare.__doc__ or "").split()),
        response_model=JobStatus,
        responses={202: {"model": JobStatus, "description": "The job has been started."}},
        openapi_extra=procedure.openapi,
    )(start)


for _name, _procedure in PROCEDURES.items():
    _add_procedure(_name, _procedure)


@router.get("/jobs", tags=["Jobs"])
async def list_jobs(
    service: Served,
    procedure: Annotated[str | None, Query(description="Only the jobs of this procedure.")] = None,
) -> dict[str, list[JobStatus]]:
    """The jobs that are kept, newest first, without their summaries."""
    jobs = [job for job in service.jobs.newest_first() if procedure in (None, job.procedure)]
    return {"jobs": [JobStatus.of(job).model_copy(update={"summary": None}) for job in jobs]}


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
def job_rows(job: Named, window: Span, choice: Choice, paging: Paging) -> Response:
    """The rows of a finished job. A window keeps those that overlap it."""
    found = job.finished().rows()
    if isinstance(found, Pairings):
        return found.respond(window, choice, paging)
    if window.model_fields_set or choice != ChoiceOptions():
        raise InputError(f"The rows of {job.procedure} have no start and end, and no vertex.")
    return rows.paged(found, paging)


@router.get("/jobs/{id}/vertices", tags=["Jobs"], responses=rows.RESPONSES)
def job_vertices(job: Named, paging: Paging, search: Search = "") -> Response:
    """The id of each vertex, as text, with its number of pairings."""
    found = job.finished().rows()
    if not isinstance(found, Pairings):
        raise InputError(f"The rows of {job.procedure} have no vertices.")
    return rows.paged(found.counts(search), paging)


@router.get("/jobs/{id}/unpaired", tags=["Jobs"], responses=rows.RESPONSES)
def job_unpaired(job: Named, paging: Paging, vertex: Vertex = None) -> Response:
    """Each vertex without a pairing, with its number of candidates and the reason."""
    return rows.paged(_reasons(job, "unpaired", vertex), paging)


@router.get("/jobs/{id}/unmet", tags=["Jobs"], responses=rows.RESPONSES)
def job_unmet(job: Named, paging: Paging, vertex: Vertex = None) -> Response:
    """Each request without a pairing, with its number of candidates and the reason."""
    return rows.paged(_reasons(job, "unmet", vertex), paging)


def _reasons(job: Job, which: str, ids: list[str] | None) -> pd.DataFrame:
    if (table := job.finished().reasons.get(which)) is None:
        raise InputError(f"Only a matching leaves anything out, and this job is {job.procedure}.")
    frame = table()
    if ids is None:
        return frame
    ends = frame[[name for name in ("vertex", "source", "target") if name in frame]]
    return frame[ends.map(id_text).isin(ids).any(axis=1)]


@router.get("/jobs/{id}/charts/{kind}", tags=["Jobs"])
def job_chart(job: Named, kind: Kind, view: View) -> JSONResponse:
    """A chart as Vega-Lite, with its data. `search` can be had while the job runs."""
    if kind == "search" and job.state == "running" and (history := list(job.course.history)):
        weighted = any(step.total_weight != step.size for step in history)
        figure = search(history, job.course.seconds, "The search is running.", weighted)
        return JSONResponse(figure.spec(view))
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
