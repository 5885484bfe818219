"""The procedures over HTTP. Each checks a request at once, and returns the work for a job.

Their docstrings are their descriptions in OpenAPI.
"""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, replace
from functools import cache
from math import prod
from typing import Any

import pandas as pd

from tempomatch.procedures.estimate import estimate
from tempomatch.procedures.gamma_edges import gamma_edges
from tempomatch.procedures.inspect import inspect_all
from tempomatch.procedures.instance import Instance
from tempomatch.procedures.kernel import kernel
from tempomatch.procedures.line_graph import counted_line_graph
from tempomatch.procedures.load import load
from tempomatch.procedures.match import match
from tempomatch.procedures.posing.rules import require_model
from tempomatch.procedures.result import Result, instance_of
from tempomatch.procedures.sweep import sweep
from tempomatch.procedures.verify import verify
from tempomatch.procedures.write import index_runs, write_result
from tempomatch.solvers.search import Monitor
from tempomatch.web import fields
from tempomatch.web.calls import Call, is_flat
from tempomatch.web.cypher_call import cypher_call
from tempomatch.web.fields import FILE, KERNEL, LAYOUT, LOAD, MODEL, RULES, SOLVER, WINDOW, WRITE
from tempomatch.web.jobs import Failure, Outcome, Work
from tempomatch.web.pairings import Pairings
from tempomatch.web.playground import PlaygroundOptions, playground
from tempomatch.web.previews import previewed
from tempomatch.web.service import Service
from tempomatch_core.errors import InputError, LimitError, TempomatchError, ViolationError
from tempomatch_core.options import Options, SweepOptions
from tempomatch_core.options.declaration import OptionSet

MOST_CELLS = 200
MOST_RESTARTS = 100

Body = Mapping[str, Any]


def _match(service: Service, body: Body) -> Work:
    """Find a heaviest matching, or a largest. The rows are its pairings. `run` writes it back."""
    call = Call.of(service, body, WINDOW, MODEL, RULES, SOLVER, WRITE)
    require_model(options := call.timed())

    def outcome_of(result: Result) -> Outcome:
        instance = instance_of(result)
        columns = instance.frame(slice(0)).columns
        return Outcome(
            result.summary() | {"run": result.run},
            result.notes,
            lambda: _pairings(result.pairings, instance),
            reasons={"unpaired": cache(result.unpaired), "unmet": cache(result.unmet)},
            subject=result,
            cypher=cypher_call(call.options, columns) if call.reads_graph else None,
            write=lambda body: _write(service, result, options, body),
        )

    def work(monitor: Monitor) -> Outcome:
        try:
            return outcome_of(match(call.source(), options, monitor))
        except TempomatchError as error:
            if error.result is None:
                raise
            return replace(outcome_of(error.result), failure=Failure.of(error))

    return work


def _pairings(frame: pd.DataFrame, instance: Instance) -> Pairings:
    stream = instance.stream
    return Pairings(frame, instance.grid.clock, stream.vertices, stream.is_target is not None)


def _write(service: Service, result: Result, options: Options, body: Body) -> dict[str, Any]:
    target = Options.parse(body, WRITE, camel=True)
    if target.write is None:
        raise InputError("Give run, the name to write the matching under.")
    where = target.model_dump(include=set(WRITE.model_fields))
    written = write_result(service.graph(), result, options.model_copy(update=where))
    index_runs(service.graph(), target.write)
    return {"run": target.write, "relationships_written": written.created}


def _sweep(service: Service, body: Body) -> Work:
    """Solve for each resolution, gamma and delta. The rows are the cells."""
    cells, rest = SweepOptions.split(body)
    if (count := prod(len(values) for _, values in cells if values)) > MOST_CELLS:
        raise LimitError(f"A sweep may have {MOST_CELLS} cells over HTTP, not {count:,}.")
    call = Call.of(service, rest, WINDOW, RULES, SOLVER)
    options = call.timed(count)

    def work(monitor: Monitor) -> Outcome:
        # The size of one cell is no progress of the sweep.
        quiet = Monitor(on_note=monitor.on_note, stop=monitor.stop)
        table = sweep(call.source(), cells, options, quiet)
        return Outcome({"cells": len(table)}, rows=lambda: table, subject=table)

    return work


def _gamma_edges(service: Service, body: Body) -> Work:
    """List the candidates. The rows are the candidates, in time order."""
    call = Call.of(service, body, WINDOW, MODEL, RULES)

    def work(monitor: Monitor) -> Outcome:
        found = gamma_edges(call.source(), call.options)
        instance = found.instance
        return Outcome(found.summary(), instance.notes, lambda: _pairings(found.frame, instance))

    return work


def _line_graph(service: Service, body: Body) -> Work:
    """Count the conflicts. The rows are the conflicts, between rows of `gamma-edges` from 0."""
    call = Call.of(service, body, WINDOW, MODEL, RULES)

    def work(monitor: Monitor) -> Outcome:
        graph, most = counted_line_graph(call.source(), call.options), call.options.max_conflicts

        def conflicts() -> pd.DataFrame:
            if graph.conflict_count > most:
                raise LimitError(f"At most {most:,} conflicts are listed. Narrow the window.")
            return graph.conflicts

        return Outcome(graph.summary(), graph.notes, conflicts, subject=graph)

    return work


def _kernel(service: Service, body: Body) -> Work:
    """Decide on a matching of size `k`, or reduce the stream. The rows are the kernel's edges."""
    call = Call.of(service, body, WINDOW, MODEL, RULES, KERNEL)
    if call.options.restarts > MOST_RESTARTS:
        raise LimitError(f"restarts may be at most {MOST_RESTARTS} over HTTP.")

    def work(monitor: Monitor) -> Outcome:
        found = kernel(call.source(), call.options, monitor)
        return Outcome(found.summary(), found.notes, lambda: found.edges)

    return work


def _estimate(service: Service, body: Body) -> Work:
    """Count the candidates and conflicts, and estimate the memory, without solving."""
    call = Call.of(service, body, WINDOW, MODEL, RULES, SOLVER)
    return lambda monitor: Outcome(estimate(call.source(), call.options).summary())


def _inspect(service: Service, body: Body) -> Work:
    """Describe an upload or one relationship type, and suggest a resolution."""
    call = Call.of(service, body, WINDOW)

    def work(monitor: Monitor) -> Outcome:
        found = inspect_all(call.source(), call.options)
        if len(found) != 1:
            raise InputError("Give an upload, or one relationshipType. /api/types lists them.")
        summary, own = found[0].summary(), dict(found[0].options)
        if call.upload is not None and "availability" in own:
            own["availability"] = call.upload.id
        return Outcome(summary | ({"options": fields.camel_keys(own)} if own else {}))

    return work


def _verify(service: Service, body: Body) -> Work:
    """Check pairings. The summary has `valid`, and the first `violation` if there is one."""
    rest = dict(body)
    rows = rest.pop("pairings", None)
    if not isinstance(rows, list) or not all(map(is_flat, rows)):
        raise InputError(
            "pairings must be a list of objects with source, target, and slot or start."
        )
    call = Call.of(service, rest, WINDOW, MODEL, RULES)
    pairings = pd.DataFrame(rows, columns=None if rows else ["source", "target", "slot"])

    def work(monitor: Monitor) -> Outcome:
        try:
            verify(call.source(), pairings, call.options)
        except ViolationError as violation:
            return Outcome({"valid": False, "violation": str(violation)})
        return Outcome({"valid": True, "violation": None})

    return work


def _preview(service: Service, body: Body) -> Work:
    """Show how data is read. The summary has its first `rows`, their `columns` and `roles`, the
    `problem` that stops it from being read or else its `facts`, and `suggested` options.
    """
    call = Call.of(service, body, WINDOW, RULES)
    return lambda monitor: Outcome(*previewed(call))


def _load(service: Service, body: Body) -> Work:
    """Load an upload into Neo4j as `relationshipType`. Rows that are there already stay single."""
    call = Call.unchecked(service, body, LAYOUT, FILE, LOAD)
    if (upload := call.upload) is None:
        raise InputError("Give upload, the id of the file to load.")

    def work(monitor: Monitor) -> Outcome:
        summary = asdict(load(service.graph, upload.path, call.options))
        return Outcome(summary, notes=summary.pop("notes"))

    return work


def _playground(service: Service, body: Body) -> Work:
    """Move and match particles. The summary has the `points`, `links` and `pairs` of each slot."""
    options = PlaygroundOptions.parse(body, camel=True)
    return lambda monitor: Outcome(playground(options, monitor))


@dataclass(frozen=True)
class Procedure:
    """`prepare` takes a body that `openapi` describes."""

    prepare: Callable[[Service, Body], Work]
    openapi: dict[str, Any]


_UPLOAD = {"type": "string", "description": "The id of an upload to read, in place of Neo4j."}


def _reading(*groups: type[OptionSet], **more: Body) -> dict[str, Any]:
    return fields.request_body(*groups, fields.GRAPH, FILE, upload=_UPLOAD, **more)


_PAIRINGS = {"type": "array", "items": {"type": "object"}, "description": "The rows to check."}

PROCEDURES = {
    "match": Procedure(_match, _reading(MODEL, RULES, WINDOW, SOLVER, WRITE)),
    "sweep": Procedure(_sweep, _reading(SweepOptions, RULES, WINDOW, SOLVER)),
    "gamma-edges": Procedure(_gamma_edges, _reading(MODEL, RULES, WINDOW)),
    "line-graph": Procedure(_line_graph, _reading(MODEL, RULES, WINDOW)),
    "kernel": Procedure(_kernel, _reading(KERNEL, MODEL, RULES, WINDOW)),
    "estimate": Procedure(_estimate, _reading(MODEL, RULES, WINDOW, SOLVER)),
    "inspect": Procedure(_inspect, _reading(WINDOW)),
    "verify": Procedure(_verify, _reading(MODEL, RULES, WINDOW, pairings=_PAIRINGS)),
    "preview": Procedure(_preview, _reading(RULES, WINDOW)),
    "load": Procedure(_load, fields.request_body(LAYOUT, FILE, LOAD, upload=_UPLOAD)),
    "playground": Procedure(_playground, fields.request_body(PlaygroundOptions)),
}
