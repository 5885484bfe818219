"""Check pairings, from anywhere, against a stream."""

from datetime import date

import numpy as np
import pandas as pd

from tempomatch.procedures.instance import require_model, slot_counts, slotted
from tempomatch.procedures.source import Source
from tempomatch_core.arrays import Array, Int32, Int64
from tempomatch_core.errors import InputError, ViolationError
from tempomatch_core.model.verifier import Conflict, first_violation
from tempomatch_core.options import Options
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.grid import Grid
from tempomatch_core.time.kinds import TimeKind
from tempomatch_loaders.tidy import ticks_of


def verify(source: Source, pairings: pd.DataFrame, options: Options) -> None:
    """Raise `ViolationError`, naming the first violation, unless `pairings` is a matching.

    `pairings` needs `source`, `target`, and `slot` or `start`. Those of `slot`, `start` and `end`
    that it has must agree with each other. Messages count the pairings from 1.
    """
    require_model(options)
    if not {"source", "target"} <= set(pairings) or not {"slot", "start"} & set(pairings):
        raise InputError(
            "The pairings need the columns source, target, and slot or start. "
            f"They have: {', '.join(map(str, pairings.columns))}."
        )
    slots = slotted(source.read(options), options)
    grid, vertices = slots.grid, slots.stream.vertices
    gamma, delta = slot_counts(grid, options)
    if not len(pairings):
        return
    one, other = (_vertex_numbers(pairings, column, vertices) for column in ("source", "target"))
    start = _start_slots(pairings, grid, gamma)
    violation = first_violation(slots.edges, one, other, start, gamma, delta)
    if violation is None:
        return
    if isinstance(violation, Conflict):
        raise ViolationError(
            f"{_named(pairings, violation.pairing)} conflicts with "
            f"{_named(pairings, violation.other).replace('P', 'p', 1)}: "
            f"{vertices[violation.vertex]} starts in slots {start[violation.other]} and "
            f"{start[violation.pairing]}, which are less than delta = {delta} apart."
        )
    begins = grid.clock.text(grid.ticks(np.array([violation.slot]))[0])
    raise ViolationError(
        f"{_named(pairings, violation.pairing)} is no candidate: "
        f"the pair is not linked in slot {violation.slot}, which begins at {begins}."
    )


def _named(pairings: pd.DataFrame, row: int) -> str:
    source, target = pairings["source"].iloc[row], pairings["target"].iloc[row]
    return f"Pairing {row + 1} ({source} with {target})"


def _vertex_numbers(pairings: pd.DataFrame, column: str, vertices: Array) -> Int32:
    """Look ids up by value and else by their text, which is all that a CSV file keeps."""
    known, ids = pd.Index(vertices), pairings[column]
    numbers = known.get_indexer(ids)
    if (missing := numbers < 0).any():
        by_text = {str(vertex): number for number, vertex in enumerate(vertices)}
        numbers[missing] = [by_text.get(str(vertex), -1) for vertex in ids[missing]]
    for row in np.flatnonzero(numbers < 0)[:1]:
        raise ViolationError(
            f"{_named(pairings, row)} is no candidate: {ids.iloc[row]} is not in the stream."
        )
    return numbers.astype(np.int32)


def _start_slots(pairings: pd.DataFrame, grid: Grid, gamma: int) -> Int64:
    stated = {
        column: _ticks(pairings[column], grid.clock)
        for column in ("start", "end")
        if column in pairings
    }
    if "slot" in pairings:
        numbers = _numbers(pairings["slot"])
        _require(pairings["slot"], numbers % 1 == 0, "a whole number")
        slots = numbers.astype(np.int64)
    else:
        slots = grid.slots(stated["start"])
    for column, ticks in stated.items():
        expected = grid.ticks(slots, later=gamma if column == "end" else 0)
        for row in np.flatnonzero(ticks != expected)[:1]:
            raise ViolationError(
                f"{_named(pairings, row)} has the {column} {pairings[column].iloc[row]}, but a "
                f"pairing in slot {slots[row]} has the {column} {grid.clock.text(expected[row])}."
            )
    return slots


def _ticks(column: pd.Series, clock: Clock) -> Array:
    if clock.kind is TimeKind.NUMBER:
        return _numbers(column)
    if column.dtype.kind != "M":
        texts = column.map(lambda time: time.isoformat() if isinstance(time, date) else str(time))
        times = pd.to_datetime(texts, format="ISO8601", utc=True, errors="coerce")
    else:
        times = column
    _require(column, times.notna(), f"an ISO {clock.kind}")
    return ticks_of(times)


def _numbers(column: pd.Series) -> Array:
    numbers = pd.to_numeric(column, errors="coerce")
    _require(column, np.isfinite(numbers.to_numpy(np.float64, na_value=np.nan)), "a number")
    # Pandas' quick parser can be off in the last digit, where Python's is exact.
    return ticks_of(column.astype(object).map(float) if numbers.dtype.kind == "f" else numbers)


def _require(column: pd.Series, good: Array, what: str) -> None:
    for row in np.flatnonzero(~good)[:1]:
        raise InputError(
            f"The {column.name} of pairing {row + 1} must be {what}, not {column.iloc[row]!r}."
        )
