"""What the ticks of a stream mean in the user's own terms."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from fractions import Fraction
from zoneinfo import ZoneInfo

import numpy as np

from tempomatch_core.arrays import Array, Int64
from tempomatch_core.errors import InputError
from tempomatch_core.options.time import TimeOptions
from tempomatch_core.options.values import MICROSECOND, as_text_or_number
from tempomatch_core.time import zones
from tempomatch_core.time.kinds import TICKS_PER_SECOND, TimeKind, TimeUnit, epoch_unit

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

    def is_historical(self, tick: float) -> bool:
        """Whether a tick is a point in history. A number before 1973 is more likely a slot."""
        return self.kind is not TimeKind.NUMBER or tick >= 10**8 * TICKS_PER_SECOND[self.unit]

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

    def moment(self, tick: float) -> float | date:
        """One tick as the user's own time type."""
        if self.kind is TimeKind.NUMBER:
            return tick
        moment = _EPOCH + int(tick) * MICROSECOND
        if self.kind is TimeKind.ZONED:
            return moment.replace(tzinfo=UTC).astimezone(ZoneInfo(self.timezone))
        return moment.date() if self.kind is TimeKind.DATE else moment

    def text(self, tick: float) -> str:
        """One tick, as a message would give it."""
        return str(as_text_or_number(self.moment(np.asarray(tick).item())))

    def to_wall(self, ticks: Array) -> Array:
        """What a wall clock in the zone shows at these instants, in ticks."""
        return ticks + self._shift(zones.to_wall, ticks)

    def from_wall(self, ticks: Array) -> Array:
        """The first instants at which a wall clock in the zone has reached these ticks."""
        return ticks + self._shift(zones.from_wall, ticks)

    def _shift(self, convert: Callable[[Int64, str], Int64], ticks: Array) -> Int64:
        per_second = TICKS_PER_SECOND[self.unit]
        seconds = (ticks // per_second).astype(np.int64)
        return (convert(seconds, self.timezone) - seconds) * per_second
