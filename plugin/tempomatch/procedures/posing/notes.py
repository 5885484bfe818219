"""Sentences on how a stream became a problem."""

from collections.abc import Iterable
from datetime import date, timedelta

import numpy as np

from tempomatch_core.errors import named, setting
from tempomatch_core.model.stream import Stream
from tempomatch_core.options import ModelOptions
from tempomatch_core.options.values import MICROSECOND, as_number, as_text_or_number
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.grid import Grid
from tempomatch_core.time.kinds import TimeKind


def data_step(stream: Stream) -> int | float | str | None:
    """The commonest distance between one time and the next, in the form of a resolution."""
    steps, counts = np.unique(np.diff(np.unique(stream.time)), return_counts=True)
    if not len(steps):
        return None
    step = steps[np.argmax(counts)].item()
    if stream.kind is not TimeKind.NUMBER:
        return as_text_or_number(step * MICROSECOND)
    return step if isinstance(step, int) else as_number(f"{step:.6g}")


def unit_note(clock: Clock, options: ModelOptions, lengths: Iterable[object] = ()) -> list[str]:
    """The unit in which numeric times are read, if some option depends on it."""
    values = [*lengths, *(getattr(options, name) for name in ModelOptions.model_fields)]
    if clock.kind is not TimeKind.NUMBER or not any(
        isinstance(value, timedelta | date) for value in values
    ):
        return []
    unit = {"s": "", "ms": "milli", "us": "micro", "ns": "nano"}[clock.unit] + "seconds"
    way_out = "" if options.time_unit else f" ({named('time_unit')} says otherwise)"
    return [f"Times are read as {unit}{way_out}."]


def zone_note(stream: Stream, grid: Grid, options: ModelOptions) -> list[str]:
    """That the days, or the times of a schedule from calendars, are UTC's and not the data's."""
    zones = [table.zone for table in (stream, *stream.beside.calendars) if table.zone]
    is_daily = stream.kind is TimeKind.ZONED and grid.step % grid.clock.day == 0
    if (
        not zones
        or "timezone" in options.model_fields_set
        or not (is_daily or stream.beside.calendars)
    ):
        return []
    zone = f"their {named('timezone')}" if zones[0][0] in "+-" else setting(timezone=zones[0])
    if is_daily:
        return [
            f"The times are in {zones[0]}, and the days are UTC's. "
            f"For the data's own days, give {zone}."
        ]
    return [f"The times are in {zones[0]}, and the answer's are in UTC unless you give {zone}."]


def merge_notes(loops: int, repeats: int) -> list[str]:
    """What became of the rows that are no timed edges."""
    found = {
        "Loops left out (a vertex with itself)": loops,
        "Repeats merged (the same pair in the same slot)": repeats,
    }
    return [f"{what}: {count:,}." for what, count in found.items() if count]


def worthless_note(count: int) -> list[str]:
    """That so many candidates can add nothing to a matching."""
    return [f"Candidates that weigh 0 or less, and are never taken: {count:,}."] if count else []


def empty_hint(stream: Stream, grid: Grid, longest: int, gamma: int) -> str:
    """Why there is no candidate, where `longest` is the longest run of slots that a pair has."""
    if stream.beside.calendars or stream.visited is not None or stream.length is not None:
        resolution = as_text_or_number(grid.resolution)
        return (
            "No candidate: no pair has a common free time that is long enough "
            f"in whole slots of {resolution} (see {named('resolution')})."
        )
    if not longest:
        return "No candidate: there is no timed edge in the window."
    hint = (
        f"No candidate: gamma is {gamma:,}, and the longest run of slots "
        f"that any pair has is {longest:,}."
    )
    if (step := data_step(stream)) is not None:
        resolution = as_text_or_number(grid.resolution)
        hint += f" The data's own step is {step}, and the resolution is {resolution}."
    return hint
