"""The procedures that say what a graph holds: its runs, and what could be matched."""

import json
from collections.abc import Iterator
from datetime import UTC
from typing import Any

from tempomatch.procedures.inspect import Inspection, inspect_all
from tempomatch.procedures.runs import verify_run
from tempomatch.relay import columns
from tempomatch.relay.call import Call, configuration_of
from tempomatch.relay.columns import Batch
from tempomatch.store import runs
from tempomatch.store.pairings import clock_of, read_pairings
from tempomatch_core.errors import ViolationError
from tempomatch_core.options import Options, WindowOptions
from tempomatch_core.time.kinds import TimeKind
from tempomatch_loaders.tidy import ticks_of


def runs_list(call: Call) -> Iterator[Batch]:
    return columns.of_rows(*map(_described, runs.list_runs(call.graph, tables=True)))


def runs_stream(call: Call) -> Iterator[Batch]:
    page = read_pairings(call.graph, call.run_name("read"))
    clock = clock_of(page.run)
    pairings = page.pairings.reindex(columns=["start", "end", "slot", "weight", "request"])
    if clock.kind is TimeKind.DATE:
        pairings = pairings.astype({"start": "M8[us]", "end": "M8[us]"})
    for rows in columns.slices(len(pairings)):
        some = pairings.iloc[rows]
        yield (
            columns.of_frame(some[["slot", "weight", "request"]])
            | columns.of_frame(page.nodes.iloc[rows])
            | {end: columns.times(clock, ticks_of(some[end])) for end in ("start", "end")}
        )


def runs_verify(call: Call) -> Iterator[Batch]:
    name, size, violation = call.run_name("verify"), None, None
    try:
        size = verify_run(call.graph, name, Options()).total
    except ViolationError as error:
        violation = str(error)
    verdict = {"name": name, "valid": violation is None, "size": size, "violation": violation}
    return columns.of_rows(verdict)


def runs_drop(call: Call) -> Iterator[Batch]:
    run, deleted = runs.drop_run(call.graph, call.run_name("drop"))
    return columns.of_rows({"name": run.name, "relationships_deleted": deleted})


def inspect(call: Call) -> Iterator[Batch]:
    options = call.options(model=WindowOptions)
    call.log()
    given = call.configuration(options, {})
    found = inspect_all(call.source, options)
    return columns.of_rows(*(one.summary() | _to_try(one, given) for one in found))


def _described(run: runs.Run) -> dict[str, Any]:
    figures = {
        name: run.figures.get(name)
        for name in ("size", "upper_bound", "gap", "status", "algorithm")
    }
    return figures | {
        "name": run.name,
        "kind": run.kind,
        # A run without weights has neither.
        "total_weight": run.figures.get("total_weight", figures["size"]),
        "weight_bound": run.figures.get("weight_bound", figures["upper_bound"]),
        "relationship_types": run.relationship_types,
        "created_at": run.created_at.astimezone(UTC),
        "configuration": configuration_of(run.options()),
    }


def _to_try(found: Inspection, given: dict[str, Any]) -> dict[str, Any]:
    """A job for this stream, as a map and as a call to paste."""
    if (suggested := found.suggested()) is None:
        return {"configuration": None, "call": None}
    job = given | configuration_of(suggested)
    entries = ", ".join(f"{key}: {_literal(key, value)}" for key, value in job.items())
    return {"configuration": job, "call": f"CALL tempomatch.matching.stats({{{entries}}})"}


def _literal(key: str, value: Any) -> str:
    """JSON's numbers, texts and lists are Cypher's too. Maps may hold nodes, and stay outside."""
    is_data = key in ("rows", "parameters")
    return f"${key}" if is_data else json.dumps(value, ensure_ascii=False)
