"""Routes for the runs in Neo4j. A name can hold any character, so it is never part of a path."""

from typing import Annotated, Any

import pandas as pd
from fastapi import APIRouter, Query, Response
from fastapi.responses import JSONResponse

from tempomatch.charts.draw import draw
from tempomatch.charts.scene import Scene
from tempomatch.store import runs
from tempomatch.store.pairings import Page, clock_of, read_pairings
from tempomatch.web import rows
from tempomatch.web.pairings import Pairings
from tempomatch.web.queries import Choice, Kind, Paging, Period, Search, Span, View
from tempomatch.web.service import Served
from tempomatch_core.options import WindowOptions
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.kinds import TimeKind
from tempomatch_core.time.window import Window
from tempomatch_loaders.tidy import ticks_of

router = APIRouter(prefix="/runs", tags=["Runs"])

Name = Annotated[str, Query(description="The name of a run.")]
_FIGURES = ("size", "upper_bound", "gap", "status", "algorithm", "timed_edges", "candidates")
_PARAMETERS = ("relationship_type", "resolution", "gamma", "delta", "start", "end")
_WEIGHTS = {"total_weight": "size", "weight_bound": "upper_bound"}
_RULES = ("max_per_pair", "max_per_vertex", "max_at_once", "capacity", "rest", "prefer")
_COLUMNS = ["name", "kind", "created_at", *_FIGURES, *_PARAMETERS, *_RULES, *_WEIGHTS]
_UTC = Clock(TimeKind.ZONED, "us", "UTC")


@router.get("", responses=rows.RESPONSES)
def list_runs(
    service: Served,
    period: Period,
    paging: Paging,
    name: Annotated[str | None, Query(description="Only the run of this name.")] = None,
    kind: Annotated[str | None, Query(description="Only this kind, such as matching.")] = None,
) -> Response:
    """A row for each run, newest first. `from` and `to` go by when it was written."""
    found = [
        _row(run)
        for run in runs.list_runs(service.graph())
        if name in (None, run.name) and kind in (None, run.kind)
    ]
    frame = pd.DataFrame(found, columns=_COLUMNS, dtype=object)
    written = ticks_of(pd.to_datetime(frame["created_at"], utc=True))
    frame = frame[Window.of(_UTC, period).holds(written)].sort_values("created_at", ascending=False)
    return rows.paged(frame, paging)


def _row(run: runs.Run) -> list[Any]:
    def flat(name: str) -> Any:
        value, separator = run.parameters.get(name), "," if name in _RULES else "|"
        return separator.join(value) if isinstance(value, list) else value

    return [
        *(run.name, run.kind, run.created_at),
        *(run.figures.get(name) for name in _FIGURES),
        *map(flat, (*_PARAMETERS, *_RULES)),
        *(run.figures.get(name, run.figures.get(plain)) for name, plain in _WEIGHTS.items()),
    ]


@router.get("/pairings", responses=rows.RESPONSES)
def run_pairings(
    run: Name, service: Served, window: Span, paging: Paging, choice: Choice
) -> Response:
    """The pairings of a run, in time order. A window keeps those that overlap it."""
    if choice.vertex is not None or choice.by != "time":
        page = read_pairings(service.graph(), run, window)
        return _pairings(page).respond(WindowOptions(), choice, paging)
    page = read_pairings(service.graph(), run, window, offset=paging.offset, limit=paging.limit)
    return _pairings(page).send(page.pairings, page.total, choice, paging)


@router.get("/vertices", responses=rows.RESPONSES)
def run_vertices(run: Name, service: Served, paging: Paging, search: Search = "") -> Response:
    """The id of each vertex of a run, as text, with its number of pairings."""
    return rows.paged(_pairings(read_pairings(service.graph(), run)).counts(search), paging)


def _pairings(page: Page) -> Pairings:
    return Pairings(page.pairings, clock_of(page.run), bipartite=page.run.bipartite)


@router.get("/charts/{kind}")
def run_chart(kind: Kind, run: Name, service: Served, view: View) -> JSONResponse:
    """The chart `schedule`, `pairings` or `busy` of a run, as Vega-Lite with its data."""
    page = read_pairings(service.graph(), run)
    return JSONResponse(draw(Scene.of_run(page), kind, view).spec)


@router.get("/comparison")
def compare_runs(run: Name, other: Name, service: Served) -> dict[str, int]:
    """How many pairings two runs share: the same two nodes, from the same start to the same end."""
    first, second = (_identities(read_pairings(service.graph(), name)) for name in (run, other))
    return {
        "inBoth": len(first & second),
        "onlyInRun": len(first - second),
        "onlyInOther": len(second - first),
    }


def _identities(page: Page) -> set[tuple[Any, ...]]:
    pairs = map(frozenset, page.nodes.to_numpy())
    return set(zip(pairs, page.pairings["start"], page.pairings["end"], strict=True))


@router.delete("")
def drop_run(run: Name, service: Served) -> dict[str, Any]:
    """Delete a run, and nothing else."""
    _, deleted = runs.drop_run(service.graph(), run)
    return {"run": run, "relationshipsDeleted": deleted}
