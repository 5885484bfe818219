"""What a run stores of its job, so that it can be verified and repeated."""

from typing import Any

import numpy as np

from tempomatch.store.beside import RULE_PROPERTIES
from tempomatch.store.transaction import Record
from tempomatch.store.vertices import GraphStream
from tempomatch_core.arrays import Array
from tempomatch_core.errors import InputError, named
from tempomatch_core.model.stream import Stream
from tempomatch_core.options import GraphOptions, Options
from tempomatch_core.options.rules import LIMITS, TABLES
from tempomatch_core.options.tagged import tagged
from tempomatch_core.options.values import as_text_or_number
from tempomatch_core.time.kinds import TimeKind
from tempomatch_cypher.schema import FIRST_FORMAT, FORMAT

# A release of the first format would check a run without these, and find it valid or not wrongly.
_AFTER_THE_FIRST_FORMAT = (
    *LIMITS,
    *RULE_PROPERTIES,
    "whole_slots",
    "availability",
    "busy",
    "rows",
    "parameters",
)


def graph_options(options: Options) -> dict[str, Any]:
    """The options that say where the rows are, as values that JSON can hold."""
    names = GraphOptions.model_fields.keys() - {"rows"}
    return options.model_dump(mode="json", include=names, exclude_defaults=True)


def tables_of(stream: GraphStream, options: Options) -> dict[str, list[Record]]:
    """The options that are tables, as lists of maps. A file or a frame is stored as it was read."""
    tables = {} if options.rows is None else {"rows": options.rows}
    for name in options.given(*TABLES):
        given = getattr(options, name)
        try:
            if not isinstance(given, str):
                tables[name] = tagged(given if isinstance(given, list) else _as_read(name, stream))
        except ValueError as error:
            raise InputError(f"To be stored with a run, {named(name)} {error}.") from None
    return tables


def format_of(stream: GraphStream, options: Options) -> int:
    """The first format, unless a release of that format would verify another problem."""
    own = (stream.request, stream.length, stream.visited, stream.timeless, stream.is_target)
    reads_more = options.query is not None and (
        (stream.end is not None and options.end_time_property is None)
        or (stream.element_ids is not None and options.label is not None)
    )
    is_later = (
        options.given(*_AFTER_THE_FIRST_FORMAT)
        or any(column is not None for column in own)
        or stream.beside.kept
        or reads_more
    )
    return FORMAT if is_later else FIRST_FORMAT


def _as_read(name: str, stream: GraphStream) -> list[Record]:
    beside, ids = stream.beside, stream.vertices
    if name == "vertex_rules":
        return [
            {
                "id": ids[int(rule.id)],
                "capacity": rule.capacity,
                "rest": None if rule.rest is None else as_text_or_number(rule.rest),
                "max": None if rule.quotas is None else ",".join(map(str, rule.quotas)),
            }
            for rule in (beside.vertex_rules or ())[stream.node_rules :]
        ]
    table: Stream | None = beside.kept if name == "keep" else getattr(beside, name)
    if table is None:
        return []
    ends = (
        {"source": table.source, "target": table.target} if name == "keep" else {"id": table.source}
    )
    start = "slot" if name == "keep" and beside.kept_in_slots else "start"
    columns = {
        **{end: ids[which] for end, which in ends.items()},
        start: _written(table.time, table.kind),
        "end": None if table.end is None else _written(table.end, table.kind),
        "weight": table.weight,
        "request": table.request and table.request.decoded(table.request.codes),
    }
    lists = {key: column.tolist() for key, column in columns.items() if column is not None}
    return [dict(zip(lists, row, strict=True)) for row in zip(*lists.values(), strict=True)]


def _written(ticks: Array, kind: TimeKind) -> Array:
    """Numbers as they are, and other times as ISO text."""
    if kind is TimeKind.NUMBER:
        return ticks
    unit = "D" if kind is TimeKind.DATE else "us" if (ticks % 10**6).any() else "s"
    times = ticks.astype("datetime64[us]").astype(f"datetime64[{unit}]")
    return np.datetime_as_string(times, timezone="UTC" if kind is TimeKind.ZONED else "naive")
