"""How some data is read, and what to ask of it first."""

from typing import Any

import numpy as np

from tempomatch.charts.dates import are_dates, as_dates
from tempomatch.procedures.posing.tables import gathered
from tempomatch.procedures.source import Source, table_of
from tempomatch.store.overview import overview
from tempomatch.store.source import GraphSource
from tempomatch.web.calls import Call
from tempomatch.web.fields import camel_keys
from tempomatch.web.suggestions import suggestions, timed_tables
from tempomatch_core.arrays import Array
from tempomatch_core.errors import InputError
from tempomatch_core.model.stream import Stream
from tempomatch_core.options import Options
from tempomatch_core.time.clock import Clock
from tempomatch_loaders.preview import Reading, preview

FIRST_ROWS = 5


def previewed(call: Call) -> tuple[dict[str, Any], tuple[str, ...]]:
    """The summary and the notes of a preview. What stops the reading is its `problem`."""
    source, options = call.source(), call.options
    found: dict[str, Any] = dict.fromkeys(("shape", "problem", "facts"))
    found |= {"columns": [], "rows": [], "sheets": [], "roles": {}, "suggested": {}}
    if not call.reads_graph:
        found |= _top_of_file(call)
    if found["problem"] is not None:
        return found, ()
    try:
        more = _layout_found(source, options)
        stream = gathered(source, options := options.model_copy(update=more))
        clock = Clock.of(stream.kind, stream.magnitude, options)
        found |= _top_of_stream(stream, clock) if call.reads_graph else {}
        found["facts"] = _facts(stream, clock)
        found["suggested"] = camel_keys(more | suggestions(stream, clock, options))
    except InputError as error:
        return found | {"problem": str(error)}, ()
    calendar = stream.beside.availability
    return found, tuple(dict.fromkeys((*stream.notes, *(calendar.notes if calendar else ()))))


def _top_of_file(call: Call) -> dict[str, Any]:
    options = call.options
    has_span = options.given("availability", "busy") or len(options.given("start", "end")) == 2
    reading: Reading = "calendar" if call.upload is None else "wishes" if has_span else "data"
    data = call.upload.path if call.upload else table_of("availability", options)
    top = preview(data, options, FIRST_ROWS, reading=reading)
    shape: dict[str, Any] | None = None
    if top.shape is not None:
        shape = {"kind": top.shape.kind, "options": camel_keys(top.shape.options)}
    roles = top.roles
    if top.error and reading == "data" and shape is None:
        as_wishes = preview(data, options, 0, reading="wishes").roles
        if "target" in as_wishes and "time" not in as_wishes:
            roles, shape = as_wishes, {"kind": "wishes", "options": {}}
    return {
        "columns": top.columns,
        "rows": top.rows,
        "sheets": top.sheets,
        "roles": {{"end": "endTime"}.get(role, role): at for role, at in roles.items()},
        "shape": shape,
        "problem": top.error,
    }


def _layout_found(source: Source, options: Options) -> dict[str, Any]:
    """Where a type has its times, and its places if it has visits, unless the request says."""
    if not isinstance(source, GraphSource):
        return {}
    if options.relationship_type is None:
        raise InputError("Give an upload, or a relationshipType. /api/types lists them.")
    found, *others = overview(source.graph, options)
    layout = {"time_property": found.time, "end_time_property": found.end, "place": found.place}
    said = options.model_fields_set
    return {name: value for name, value in layout.items() if value and not (others or name in said)}


def _top_of_stream(stream: Stream, clock: Clock) -> dict[str, Any]:
    top = slice(FIRST_ROWS)
    columns: dict[str, Any] = {"source": stream.vertices[stream.source[top]]}
    if stream.visited is None:
        columns["target"] = stream.vertices[stream.target[top]]
    for name, ticks in (("time", stream.time), ("end", stream.end)):
        if ticks is not None and (stream.timeless is None or not stream.timeless[top].any()):
            columns[name] = [clock.text(tick) for tick in ticks[top]]
    rows = [[*map(str, row)] for row in zip(*columns.values(), strict=True)]
    return {"columns": list(columns), "rows": rows}


def _facts(stream: Stream, clock: Clock) -> dict[str, Any]:
    ticks = [times for table in timed_tables(stream) for times in (table.time, table.end)]
    extremes = np.array([at(one) for one in ticks if one is not None for at in (np.min, np.max)])
    first, last = _texts(np.sort(extremes)[[0, -1]], clock) if len(extremes) else (None, None)
    return {"rows": len(stream), "vertices": len(stream.vertices), "first": first, "last": last}


def _texts(ticks: Array, clock: Clock) -> list[str]:
    if are_dates(ticks, clock):
        ticks, clock = as_dates(ticks, clock)
    return [clock.text(tick) for tick in ticks]
