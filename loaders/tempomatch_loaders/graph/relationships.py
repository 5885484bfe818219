"""Rows as relationships: which of them the graph lacks, and creating those."""

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from functools import cache
from typing import Any

from tempomatch_core.options.tagged import tagged
from tempomatch_core.options.values import as_slot_count
from tempomatch_cypher import schema
from tempomatch_cypher.statements import Cypher, statement
from tempomatch_cypher.transaction import Transaction
from tempomatch_loaders.graph.batches import Row
from tempomatch_loaders.graph.destination import Destination
from tempomatch_loaders.graph.times import from_ticks, to_ticks

_PLAIN = 4
# What a column is compared as, whether it comes from a row or as text from the graph.
_COMPARED: dict[str, Callable[[Any], Any]] = {
    "weight": float,
    "request": str,
    "length": as_slot_count,
}


def missing(transaction: Transaction, to: Destination, rows: list[Row], earlier: int) -> list[Row]:
    """The rows that the graph lacks, where `earlier` copies of the first are accounted for."""
    if rows[0][0] is None:
        found = statement("load/without_time", **to.parts, label=to.labels[0])
    else:
        ticks = from_ticks("ticks", to.kind)
        seek = schema.hint("seek", **to.parts)
        found = statement("load/at_times", **to.parts, hint=seek, time_of_ticks=ticks)
    ticks_of = {"ticks": to_ticks("time"), "until_ticks": to_ticks("until")}
    parameters = {
        "times": list({row[0] for row in rows}),
        "ids": list({vertex for row in rows for vertex in row[1:3]}),
        "end": to.end,
        "carried": list(to.carried.values()),
    }
    text = statement("load/existing", **to.parts, found=found, **ticks_of)
    spare = Counter[Row]()
    for *row, count in transaction.run(text, parameters)[0]["rows"]:
        with suppress(ValueError):  # Somebody has changed it into what no row has.
            spare[_compared(to, tuple(row))] += count
    spare[_compared(to, rows[0])] -= earlier
    lacking = []
    for row in rows:
        spare[key := _compared(to, row)] -= 1
        if spare[key] < 0:
            lacking.append(row)
    return lacking


def create(transaction: Transaction, to: Destination, rows: list[Row]) -> None:
    """Create a relationship for each row, and the nodes that the graph lacks."""
    times, sources, targets, ends, *carried = map(list, zip(*rows, strict=True))
    sides = [sources + targets] if to.labels[0] == to.labels[1] else [sources, targets]
    # In one order for every load, so that two seldom wait for each other's nodes.
    ids = [sorted(set(side), key=str) for side in sides]
    first = {vertex: at for at, vertex in enumerate(ids[0])}
    last = {vertex: at for at, vertex in enumerate(ids[-1], sum(map(len, ids[:-1])))}
    parameters: dict[str, Any] = dict(zip(to.carried, carried, strict=True)) | {
        "ids": ids,
        "source": [first[vertex] for vertex in sources],
        "target": [last[vertex] for vertex in targets],
        "time": times,
    }
    values = {name: Cypher(f"${role}[i]") for role, name in to.carried.items()}
    if "length" in to.carried:
        values[to.carried["length"]] = statement("load/length")
        parameters["length"] = [*map(_stored_length, parameters["length"])]
    if to.end and ends[0] is not None:
        values[to.end], parameters["end"] = from_ticks("$end[i]", to.kind), ends
    vertices = (
        statement(
            "load/vertices",
            label=to.labels[side],
            key=to.key,
            side=Cypher(side),
            before=Cypher("nodes" if side else "[]"),
        )
        for side in range(len(sides))
    )
    more = (statement("load/property", property=name, value=one) for name, one in values.items())
    text = statement(
        "load/create",
        **to.parts,
        vertices=Cypher("\n".join(vertices)),
        start=Cypher("null") if times[0] is None else from_ticks("$time[i]", to.kind),
        more=Cypher("".join(more)),
    )
    transaction.run(text, parameters)


def _compared(to: Destination, row: Row) -> Row:
    if not to.carried:
        return row
    cells = zip(to.carried, row[_PLAIN:], strict=True)
    return (*row[:_PLAIN], *(None if one is None else _COMPARED[role](one) for role, one in cells))


@cache
def _stored_length(text: str) -> int | str:
    """A number of slots, or the ISO text of a duration."""
    length = as_slot_count(text)
    return str(tagged(length)["$duration"]) if isinstance(length, timedelta) else length
