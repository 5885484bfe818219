"""The kinds of time that a stream can have, and the options that say how to read them."""

from enum import StrEnum
from typing import Any, Literal
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pydantic import field_validator

from tempomatch_loaders.optionset import OptionSet, option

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


class TimeOptions(OptionSet):
    """Time."""

    timezone: str = option(
        "UTC", "The zone whose calendar days are used, such as Europe/Paris.", metavar="ZONE"
    )
    time_unit: TimeUnit | None = option(
        None,
        "The unit of numeric times: s, ms, us or ns. Default: judged by their magnitude.",
        metavar="UNIT",
    )

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, name: str) -> str:
        try:
            ZoneInfo(name)
        except (ZoneInfoNotFoundError, ValueError, OSError):
            raise ValueError("must be an IANA zone name such as 'Europe/Paris'") from None
        return name

    @field_validator("time_unit", mode="before")
    @classmethod
    def _micro_sign(cls, unit: Any) -> Any:
        return "us" if unit in ("\N{MICRO SIGN}s", "\N{GREEK SMALL LETTER MU}s") else unit
