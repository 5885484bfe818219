"""A job as the API shows it."""

from datetime import datetime
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict
from pydantic.alias_generators import to_camel

from tempomatch.charts.draw import kinds_of
from tempomatch.web.fields import camel_keys
from tempomatch.web.jobs import Job, Outcome
from tempomatch_core.model.problem import relative_gap

_FIGURES = ("size", "upper_bound", "total_weight", "weight_bound")


class JobStatus(BaseModel):
    """A job. Its figures move while it searches, and `summary` comes once it is done.

    `request` has the fields that it was given, but for lists of rows, and `files` the name of
    each upload among them. `charts` are the kinds that it has.
    """

    model_config = ConfigDict(alias_generator=to_camel, populate_by_name=True)

    id: str
    procedure: str
    state: Literal["running", "done", "failed"]
    cancelled: bool
    created_at: datetime
    seconds: float
    request: dict[str, Any]
    files: dict[str, str]
    size: int | None
    upper_bound: int | None
    total_weight: int | float | None
    weight_bound: int | float | None
    gap: float | None
    summary: dict[str, Any] | None
    notes: list[str]
    charts: list[str]
    cypher: str | None
    error: str | None

    @classmethod
    def of(cls, job: Job) -> "JobStatus":
        state = job.state  # Read first: the job's thread sets it last.
        outcome, failure = job.outcome, job.failure
        notes = [*job.notes, *(outcome.notes if outcome else ())]
        has_charts = outcome is not None and outcome.subject is not None
        return cls(
            id=job.id,
            procedure=job.procedure,
            state=state,
            cancelled=job.monitor.stop.is_set(),
            created_at=job.created_at,
            seconds=round(job.seconds, 3),
            request=dict(job.request),
            files={key: upload.name for key, upload in job.uploads.items()},
            **_figures(job, outcome),
            summary=_summary(job, outcome) if outcome else None,
            notes=list(map(job.worded, notes)),
            charts=kinds_of(outcome.subject)[1] if outcome and has_charts else [],
            cypher=outcome.cypher if outcome else None,
            error=failure and job.worded(failure.message),
        )


def _figures(job: Job, outcome: Outcome | None) -> dict[str, Any]:
    """Those of the answer, or else the best so far."""
    best = vars(job.course.history[-1]) if job.course.history else None
    if outcome is not None and set(_FIGURES) <= set(outcome.summary):
        best = dict(outcome.summary)
    if best is None:
        return dict.fromkeys((*_FIGURES, "gap"))
    gap = relative_gap(best["total_weight"], best["weight_bound"])
    return {name: best[name] for name in _FIGURES} | {"gap": gap}


def _summary(job: Job, outcome: Outcome) -> dict[str, Any]:
    summary = camel_keys(outcome.summary)
    if summary.get("problem"):
        summary["problem"] = job.worded(summary["problem"])
    if summary.get("notes"):
        summary["notes"] = list(map(job.worded, summary["notes"]))
    return summary
