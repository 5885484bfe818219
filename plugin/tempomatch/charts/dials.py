"""How an axis reads: as plain numbers, or as a calendar and a clock.

A dial turns ticks into *readings*, which grow evenly, and knows the round ones and their labels.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta, timezone
from itertools import count
from math import ceil, floor, log10

import numpy as np

from tempomatch.charts.dates import are_dates, as_dates
from tempomatch_core.arrays import Array
from tempomatch_core.options.values import MICROSECOND
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.grid import Grid
from tempomatch_core.time.kinds import TICKS_PER_SECOND, TimeKind

SECOND = 10**6
_MINUTE, _HOUR, _DAY = 60 * SECOND, 3600 * SECOND, 86_400 * SECOND
_MONTH = 30 * _DAY
ROUND_LENGTHS = (
    *(SECOND, 5 * SECOND, 15 * SECOND, 30 * SECOND),
    *(_MINUTE, 5 * _MINUTE, 15 * _MINUTE, 30 * _MINUTE),
    *(_HOUR, 2 * _HOUR, 3 * _HOUR, 6 * _HOUR, 12 * _HOUR),
    *(_DAY, 2 * _DAY, 7 * _DAY, 14 * _DAY),
)
_EPOCH = datetime(1970, 1, 1)
_FIRST_MONDAY = 4 * _DAY
# Past this, a browser's doubles and an axis's labels no longer tell neighbouring times apart.
LARGEST_PLAIN = 10**13

Label = str | list[str]


def round_numbers(first_power: int = 0) -> Iterator[float]:
    """1, 2, 5, 10, 20 and so on, from a power of ten."""
    return (digit * 10**power for power in count(first_power) for digit in (1, 2, 5))


@dataclass(frozen=True)
class Numbers:
    """The data's own numbers, counted from `offset`, in a `unit` of so many ticks."""

    offset: int
    unit: str = ""
    ticks_a_unit: int = 1

    def readings(self, ticks: Array) -> Array:
        return (ticks - self.offset) / self.ticks_a_unit

    def round_between(self, low: float, high: float, apart: float) -> Array:
        step = next(step for step in round_numbers(floor(log10(apart))) if step >= apart)
        return np.arange(ceil(low / step), floor(high / step) + 1) * step

    def labels(self, readings: Array, apart: float) -> list[Label]:
        # Small numbers get no commas, since they may be years.
        commas = "," if np.abs(readings).max(initial=0) >= 10_000 else ""
        return [f"{reading:{commas}.14g}" for reading in readings.tolist()]

    def texts(self, ticks: Array) -> list[str]:
        return [str(tick) for tick in ticks.tolist()]

    def moments(self, ticks: Array) -> list[str]:
        return self.texts(ticks)

    def title(self, first_and_last: Array) -> str:
        unit = f" ({self.unit})" if self.unit else ""
        return f"time{unit} since {self.offset}" if self.offset else f"time{unit}"


@dataclass(frozen=True)
class Calendar:
    """Microseconds on the wall clock, so that a chart reads the same in every reader's zone.

    A short axis across a clock change keeps its first UTC offset as `shift`, so no hour repeats.
    """

    clock: Clock
    shift: int | None = None

    def readings(self, ticks: Array) -> Array:
        ticks, clock = as_dates(ticks, self.clock)
        if self.shift is not None:
            return ticks + self.shift
        return clock.to_wall(ticks) if clock.has_instants else ticks

    def round_between(self, low: float, high: float, apart: float) -> Array:
        if apart <= ROUND_LENGTHS[-1]:
            steps = round_numbers() if apart < SECOND else iter(ROUND_LENGTHS)
            step = next(step for step in steps if step >= apart)
            since = (ceil((low - _FIRST_MONDAY) / step), floor((high - _FIRST_MONDAY) / step) + 1)
            return np.arange(*since) * step + _FIRST_MONDAY
        years = (12 * years for years in round_numbers())
        months = next(one for some in ((1, 3, 6), years) for one in some if one * _MONTH >= apart)
        first, last = np.array([low, high]).astype("datetime64[us]").astype("datetime64[M]")
        each = np.arange(first, last + 1)
        round_ones = each[(each.astype(np.int64) + 1970 * 12) % months == 0]
        readings = round_ones.astype("datetime64[us]").astype(np.int64)
        return readings[readings >= low]

    def labels(self, readings: Array, apart: float) -> list[Label]:
        """Clock times have their day under them, each time that it changes."""
        times = _times(readings)
        if (readings % _DAY).any():
            clock = "%H:%M:%S" if apart < _MINUTE and (readings % _MINUTE).any() else "%H:%M"
            clock += ".%f" if apart < SECOND and (readings % SECOND).any() else ""
            days = [f"{time:%a} {time.day} {time:%b}" for time in times]
            return [
                [f"{time:{clock}}".removesuffix("000"), *([] if day == before else [day])]
                for time, day, before in zip(times, days, ["", *days], strict=False)
            ]
        form = "%d %b"
        if apart > ROUND_LENGTHS[-1] and all(time.day == 1 for time in times):
            form = "%Y" if all(time.month == 1 for time in times) else "%b %Y"
        return [f"{time:{form}}" for time in times]

    def texts(self, ticks: Array) -> list[str]:
        readings = self.readings(ticks)
        form = "%a %d %b %Y"
        if self.clock.kind is not TimeKind.DATE:
            form += ", %H:%M" + (":%S" if (readings % _MINUTE).any() else "")
            form += ".%f" if (readings % SECOND).any() else ""
        return [f"{time:{form}}" for time in _times(readings)]

    def moments(self, ticks: Array) -> list[str]:
        ticks, clock = as_dates(ticks, self.clock)
        return [clock.text(tick) for tick in ticks]

    def title(self, first_and_last: Array) -> str:
        first, last = (time.date() for time in _times(self.readings(first_and_last)))
        days = str(first) if first == last else f"{first} to {last}"
        if self.shift is not None:
            return f"{days} ({timezone(self.shift * MICROSECOND)})"
        return f"{days} ({self.clock.timezone})" if self.clock.has_instants else days


def dial_of(grid: Grid, ends: Array) -> Numbers | Calendar:
    """The dial of an axis between two ticks."""
    clock, (first, last) = grid.clock, ends.tolist()
    is_too_fine = clock.kind is TimeKind.NUMBER and last - first < TICKS_PER_SECOND[clock.unit]
    if is_too_fine or not are_dates(ends, clock):
        offset = int(first) if abs(first) > LARGEST_PLAIN else 0
        if not isinstance(grid.resolution, timedelta):
            return Numbers(offset)
        units = [("days", clock.day), ("hours", clock.day // 24)]
        fitting = (unit for unit in units if last - first >= 3 * unit[1])
        return Numbers(offset, *next(fitting, (clock.unit, 1)))
    if not clock.has_instants or grid.calendar or last - first > 3 * clock.day:
        return Calendar(clock)
    before, after = (Calendar(clock).readings(ends) - as_dates(ends, clock)[0]).tolist()
    return Calendar(clock, None if before == after else before)


def _times(readings: Array) -> list[datetime]:
    return [_EPOCH + reading * MICROSECOND for reading in readings.tolist()]
