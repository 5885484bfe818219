"""Answers as batches of columns, in the form that RowReader.java reads."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from pydantic.alias_generators import to_camel

from tempomatch.relay.values import Tagged
from tempomatch.store.zones import neo4j_zone
from tempomatch_core.arrays import Array
from tempomatch_core.model.listing import Listing
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.kinds import TimeKind

Batch = dict[str, list[Any]]
BATCH_ROWS = 10_000
_TAGS = {TimeKind.DATE: "$date", TimeKind.LOCAL: "$local", TimeKind.ZONED: "$zoned"}


def of_rows(*rows: Mapping[str, Any]) -> Iterator[Batch]:
    """Rows whose names are spelled as in Python."""
    if rows:
        yield {to_camel(name): [row[name] for row in rows] for name in rows[0]}


def of_frame(frame: pd.DataFrame) -> Batch:
    """Columns of numbers and text whose names are spelled as in Python."""
    return {to_camel(name): _nullable(frame[name], len(frame)) for name in frame}


def slices(count: int) -> Iterator[slice]:
    for first in range(0, count, BATCH_ROWS):
        yield slice(first, min(first + BATCH_ROWS, count))


def of_candidates(some: Listing, clock: Clock, elements: Array) -> Batch:
    """`elements` has the element id of each vertex."""
    return {
        "source": elements[some.source].tolist(),
        "target": elements[some.target].tolist(),
        "start": times(clock, some.start),
        "end": times(clock, some.end),
        "slot": some.slot.tolist(),
        "weight": _nullable(some.weight, len(some)),
        "request": _nullable(some.request, len(some)),
    }


def times(clock: Clock, ticks: Array) -> list[Any]:
    """Numbers as they are, and other times such that Neo4j makes what a written run has."""
    if clock.kind is TimeKind.NUMBER:
        return ticks.tolist()
    unit = "D" if clock.kind is TimeKind.DATE else "us"
    texts: Sequence[str] = ticks.astype("M8[us]").astype(f"M8[{unit}]").astype(np.str_).tolist()
    zone = ""
    if clock.kind is TimeKind.ZONED:  # Java moves the instant into the zone in brackets.
        zone = "Z" if clock.timezone == "UTC" else f"Z[{neo4j_zone(clock.timezone)}]"
    return [Tagged({_TAGS[clock.kind]: text + zone}) for text in texts]


def _nullable(values: Array | pd.Series | None, count: int) -> list[Any]:
    if values is None:
        return [None] * count
    column = pd.Series(values)
    return column.astype(object).where(column.notna(), None).tolist()
