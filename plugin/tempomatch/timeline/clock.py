"""What the ticks of a stream mean in the user's own terms."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from fractions import Fraction
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from tempomatch.core.arrays import Array, Int64
from tempomatch.errors import InputError
from tempomatch.options.values import MICROSECOND, as_text_or_number
from tempomatch_loaders.timekind import (
    TICKS_PER_SECOND,
    TimeKind,
    TimeOptions,
    TimeUnit,
    epoch_unit,
)

_EPOCH = datetime(1970, 1, 1)
_DAY = 86_400


@dataclass(frozen=True)
class Clock:
    """Converts between ticks (see `Stream`) and the user's moments, durations and columns.

    Numbers and zoned date-times are instants, which `timezone` puts on a calendar.
    Dates and local date-times are on a calendar already, and are taken as they are written.
    """

    kind: TimeKind
    unit: TimeUnit
    timezone: str

    @classmethod
    def of(cls, kind: TimeKind, magnitude: float, options: TimeOptions) -> "Clock":
        """The clock of times of this kind, whose largest absolute value is `magnitude`."""
        if kind is not TimeKind.NUMBER:
            return cls(kind, "us", options.timezone)
        return cls(kind, options.time_unit or epoch_unit(magnitude), options.timezone)

    @property
    def day(self) -> int:
        """Ticks in 24 hours."""
        return _DAY * TICKS_PER_SECOND[self.unit]

    @property
    def has_instants(self) -> bool:
        return self.kind in (TimeKind.NUMBER, TimeKind.ZONED)

    def length(self, name: str, span: float | timedelta) -> Fraction:
        """Ticks in the option `name`. A bare number counts days on dates, seconds on date-times."""
        if isinstance(span, timedelta):
            return Fraction(span // MICROSECOND * TICKS_PER_SECOND[self.unit], 10**6)
        number = Fraction(str(span))
        if self.kind is TimeKind.NUMBER:
            return number
        ticks = number * (self.day if self.kind is TimeKind.DATE else 10**6)
        if ticks.denominator != 1:
            raise InputError(f"{name} must be whole microseconds, not {span}.")
        return ticks

    def tick(self, name: str, moment: float | date) -> Fraction:
        """The tick of the option `name`. A moment without an offset is in the clock's zone."""
        if not isinstance(moment, date):
            if self.kind is not TimeKind.NUMBER:
                raise InputError(
                    f"{name} is the number {moment}, but each time in the data is a {self.kind}. "
                    "Give an ISO date or date-time, such as '2024-03-01T09:00'."
                )
            return Fraction(str(moment))
        if not isinstance(moment, datetime):
            moment = datetime(moment.year, moment.month, moment.day)
        zone = ZoneInfo(self.timezone)
        if self.has_instants:
            instant = moment if moment.tzinfo else moment.replace(tzinfo=zone)
            return self.length(name, instant - _EPOCH.replace(tzinfo=UTC))
        local = moment.astimezone(zone) if moment.tzinfo else moment
        return self.length(name, local.replace(tzinfo=None) - _EPOCH)

    def column(self, ticks: Array) -> pd.Series:
        """Ticks as the user's own time type."""
        if self.kind is TimeKind.NUMBER:
            return pd.Series(ticks)
        times = pd.Series(ticks.astype("datetime64[us]"))
        if self.kind is TimeKind.ZONED:
            return times.dt.tz_localize("UTC").dt.tz_convert(self.timezone)
        return times.dt.date if self.kind is TimeKind.DATE else times

    def text(self, tick: float) -> str:
        """One tick, as a message would give it."""
        return str(as_text_or_number(self.column(np.array([tick])).tolist()[0]))

    def to_wall(self, ticks: Array) -> Array:
        """What a wall clock in the zone shows at these instants, in ticks."""
        instants = self._seconds(ticks)
        wall = instants.tz_localize("UTC").tz_convert(self.timezone).tz_localize(None)
        return ticks + self._ticks(wall - instants)

    def from_wall(self, ticks: Array) -> Array:
        """The first instants at which a wall clock in the zone has reached these ticks."""
        wall = self._seconds(ticks)
        first = np.ones(len(ticks), dtype=np.bool_)
        instants = wall.tz_localize(self.timezone, ambiguous=first, nonexistent="shift_forward")
        return ticks + self._ticks(instants.tz_convert(None) - wall)

    def _seconds(self, ticks: Array) -> pd.DatetimeIndex:
        seconds = (ticks // TICKS_PER_SECOND[self.unit]).astype(np.int64)
        return pd.DatetimeIndex(seconds.astype("datetime64[s]"))

    def _ticks(self, offsets: pd.TimedeltaIndex) -> Int64:
        return offsets.to_numpy("timedelta64[s]").astype(np.int64) * TICKS_PER_SECOND[self.unit]
