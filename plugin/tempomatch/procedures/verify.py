"""Check pairings, from anywhere, against a stream."""

from collections import Counter
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from tempomatch.procedures.posing.breaches import breach_text
from tempomatch.procedures.posing.keeping import Plan, plan_of
from tempomatch.procedures.posing.requests import request_numbers, shows_requests, with_requests
from tempomatch.procedures.posing.rules import require_model, rules_of, slot_counts
from tempomatch.procedures.posing.slots import Slotted, slotted
from tempomatch.procedures.posing.tables import gathered
from tempomatch.procedures.posing.vertices import numbers_in
from tempomatch.procedures.source import Source
from tempomatch_core.arrays import Array, Int32, Int64
from tempomatch_core.errors import InputError, ViolationError, named
from tempomatch_core.model.problem import NO_REQUEST, Problem
from tempomatch_core.model.stream import Stream
from tempomatch_core.model.verifier import Unlinked, first_breach, non_candidates
from tempomatch_core.options import Options
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.grid import Grid
from tempomatch_core.time.kinds import TimeKind
from tempomatch_loaders.tidy import ticks_of


def verify(source: Source, pairings: pd.DataFrame, options: Options) -> None:
    """Raise `ViolationError`, naming the first violation, unless `pairings` is a matching.

    `pairings` needs `source`, `target`, and `slot` or `start`. Those of `slot`, `start` and `end`
    that it has must agree with each other. Where rows have lengths or requests, it needs `end` or
    `request`. Kept pairings must be among them. Messages count the pairings from 1.
    """
    require_model(options, getattr(source, "data", None))
    if not {"source", "target"} <= set(pairings) or not {"slot", "start"} & set(pairings):
        raise InputError(
            "The pairings need the columns source, target, and slot or start. "
            f"They have: {', '.join(map(str, pairings.columns))}."
        )
    slots = slotted(gathered(source, options), options)
    stream, grid = slots.stream, slots.grid
    gamma, delta = slot_counts(grid, options, own_lengths=stream.length is not None)
    none = np.empty(0, dtype=np.int32)
    model = Problem(none, none, np.empty(0, np.int64), len(stream.vertices), gamma, delta)
    model = replace(model, rules=rules_of(stream, grid, options))
    pairings = pairings.reset_index(drop=True)
    if (plan := plan_of(slots, model, options)) is not None:
        pairings, model = _without_kept(pairings, plan, slots), replace(model, kept=plan.kept)
    if len(pairings):
        _require_matching(pairings, _as_problem(pairings, model, slots), slots, plan)


def _require_matching(
    pairings: pd.DataFrame, given: Problem, slots: Slotted, plan: Plan | None
) -> None:
    stream, grid = slots.stream, slots.grid
    links = slots.edges if stream.length is None or slots.rows is None else slots.rows
    for fault in non_candidates(links, given):
        why = "no row offers that length then, while both are free"
        if isinstance(fault, Unlinked):
            begins = grid.clock.text(grid.ticks(np.array([fault.slot]))[0])
            how = " for its request" if shows_requests(stream) else ""
            how += f" ({named('availability')}, {named('busy')})" if stream.beside.calendars else ""
            why = f"the pair is not linked{how} in slot {fault.slot}, which begins at {begins}"
        raise ViolationError(f"{_named(pairings, fault.pairing)} is no candidate: {why}.")
    if plan is not None and plan.before.end is not None:
        for row in np.flatnonzero(plan.before.holds(grid.ticks(given.start)))[:1]:
            raise ViolationError(
                f"{_named(pairings, row)} is new, and starts before {named('keep_before')}."
            )
    everything = given.with_kept()
    if (breach := first_breach(everything, len(everything) - len(given))) is None:
        return
    *_, other, row = 0, *(one for one in breach.pairings if one < len(given))
    if breach.rule == "capacity" and everything.rules is None and everything.length is None:
        raise ViolationError(
            f"{_named(pairings, row)} conflicts with "
            f"{_named(pairings, other).replace('P', 'p', 1)}: "
            f"{stream.vertices[breach.vertex]} starts in slots {given.start[other]} and "
            f"{given.start[row]}, which are less than delta = {given.delta} apart."
        )
    raise ViolationError(
        f"{_named(pairings, row)} breaks a rule. {breach_text(breach, everything, stream, grid)}"
    )


def _as_problem(pairings: pd.DataFrame, model: Problem, slots: Slotted) -> Problem:
    stream, grid = slots.stream, slots.grid
    needed = ["end"] * (stream.length is not None) + ["request"] * shows_requests(stream)
    for name in set(needed) - set(pairings):
        raise InputError(
            f"The rows have lengths or requests, so the pairings need the column {name}."
        )
    one, other = (_vertex_numbers(pairings, column, stream) for column in ("source", "target"))
    start, length = _start_slots(pairings, grid, None if "end" in needed else model.gamma)
    source, target = np.minimum(one, other), np.maximum(one, other)
    given = replace(
        model, source=source, target=target, start=start, length=length, flipped=one > other
    )
    if stream.request is None:
        return given
    values = pairings["request"].to_numpy() if "request" in needed else None
    given = replace(given, request=request_numbers(stream, values, len(given)))
    unnamed = np.ones(len(given), np.bool_) if values is None else pd.isna(values)
    for row in np.flatnonzero(~unnamed & (given.request == NO_REQUEST))[:1]:
        raise ViolationError(
            f"{_named(pairings, row)} names a request that no row has: "
            f"{pairings['request'].iloc[row]}."
        )
    return with_requests(given, slots, unnamed)


def _without_kept(pairings: pd.DataFrame, plan: Plan, slots: Slotted) -> pd.DataFrame:
    """The pairings that are new. Each kept one must be there."""
    stream, grid, shown = slots.stream, slots.grid, plan.shown
    waiting = Counter(
        zip(plan.kept.source.tolist(), plan.kept.target.tolist(), shown.start.tolist(), strict=True)
    )
    is_new = np.ones(len(pairings), dtype=np.bool_)
    if len(pairings):
        ends = np.sort(
            [_vertex_numbers(pairings, end, stream) for end in ("source", "target")], axis=0
        )
        if "start" in pairings:
            start = _ticks(pairings["start"], grid.clock)
        else:
            start = grid.ticks(_numbers(pairings["slot"]).astype(np.int64))
        for row, key in enumerate(zip(*ends.tolist(), start.tolist(), strict=True)):
            is_new[row] = waiting[key] <= 0
            waiting[key] -= 1
    for source, target, tick in +waiting:
        raise ViolationError(
            f"The kept pairing of {stream.vertices[source]} with {stream.vertices[target]} "
            f"at {grid.clock.text(tick)} is missing."
        )
    return pairings[is_new]


def _named(pairings: pd.DataFrame, row: int) -> str:
    source, target = pairings["source"].iloc[row], pairings["target"].iloc[row]
    return f"Pairing {pairings.index[row] + 1} ({source} with {target})"


def _vertex_numbers(pairings: pd.DataFrame, column: str, stream: Stream) -> Int32:
    ids = pairings[column]
    codes, distinct = pd.factorize(ids, use_na_sentinel=False)
    numbers = numbers_in(stream, distinct, is_target=column == "target")[codes]
    if stream.vertices.dtype == object and stream.is_target is None:  # 1 and "1" may both be ids.
        exact = pd.Index(stream.vertices).get_indexer(ids)
        numbers = np.where(exact < 0, numbers, exact)
    for row in np.flatnonzero(numbers < 0)[:1]:
        raise ViolationError(
            f"{_named(pairings, row)} is no candidate: {ids.iloc[row]} is not in the stream."
        )
    return numbers.astype(np.int32)


def _start_slots(
    pairings: pd.DataFrame, grid: Grid, gamma: int | None
) -> tuple[Int64, Int64 | None]:
    """Each pairing's first slot and, without `gamma`, its length."""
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
    length = None if gamma else grid.slots(stated["end"]) - slots
    for column, ticks in stated.items():
        if column == "start":
            expected = grid.ticks(slots)
        else:
            expected = (
                grid.ticks(slots, gamma or 0) if length is None else grid.ticks(slots + length)
            )
        for row in np.flatnonzero(ticks != expected)[:1]:
            raise ViolationError(
                f"{_named(pairings, row)} has the {column} {pairings[column].iloc[row]}, but a "
                f"pairing in slot {slots[row]} has the {column} {grid.clock.text(expected[row])}."
            )
    return slots, length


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
            f"The {column.name} of pairing {column.index[row] + 1} must be {what}, "
            f"not {column.iloc[row]!r}."
        )
