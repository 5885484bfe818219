"""The options that say how times are read."""

from typing import Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pydantic import field_validator

from tempomatch_core.options.declaration import OptionSet, option
from tempomatch_core.time.kinds import TimeUnit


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
