"""The kinds of time that a stream can have."""

from enum import StrEnum
from typing import Literal

TimeUnit = Literal["s", "ms", "us", "ns"]
TICKS_PER_SECOND: dict[TimeUnit, int] = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}


class TimeKind(StrEnum):
    """One stream has one kind of time, because the kinds do not compare with each other."""

    NUMBER = "number"
    DATE = "date"
    LOCAL = "local date-time"
    ZONED = "date-time"


def epoch_unit(magnitude: float) -> TimeUnit:
    """Seconds, unless `magnitude` would then lie past the year 5000."""
    for unit, ticks in TICKS_PER_SECOND.items():
        if abs(magnitude) < 10**11 * ticks:
            return unit
    return "ns"
