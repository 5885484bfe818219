"""Epoch numbers as the dates that they stand for."""

import numpy as np

from tempomatch_core.arrays import Array, Int64
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.kinds import TICKS_PER_SECOND, TimeKind

_YEAR_9999 = 253_370_764_800


def are_dates(ticks: Array, clock: Clock) -> bool:
    """Whether people would read these ticks as dates, which holds for numbers since 1973 too."""
    if clock.kind is not TimeKind.NUMBER:
        return True
    return bool(
        len(ticks)
        and clock.is_historical(ticks.min())
        and ticks.max().item() < _YEAR_9999 * TICKS_PER_SECOND[clock.unit]
    )


def as_dates(ticks: Array, clock: Clock) -> tuple[Int64, Clock]:
    """Ticks that `are_dates` as microseconds, with the clock that shows them so."""
    if clock.kind is not TimeKind.NUMBER:
        return ticks, clock
    per_second = TICKS_PER_SECOND[clock.unit]
    microseconds = ticks // 1000 if clock.unit == "ns" else ticks * (10**6 // per_second)
    return microseconds.round().astype(np.int64), Clock(TimeKind.ZONED, "us", clock.timezone)
