"""The horizontal axis: slots, shown as the user's own times."""

from dataclasses import dataclass
from datetime import timedelta, timezone
from itertools import count
from typing import Any

import altair as alt
import numpy as np

from tempomatch_core.arrays import Array, Float64, Int64
from tempomatch_core.options.values import format_duration
from tempomatch_core.time.grid import Grid
from tempomatch_core.time.kinds import TimeKind
from tempomatch_loaders.tidy import times_of

_MINUTE, _HOUR, _DAY = 60, 3600, 86_400
_ROUND_SECONDS = (
    *(1, 5, 15, 30, _MINUTE, 5 * _MINUTE, 15 * _MINUTE, 30 * _MINUTE),
    *(_HOUR, 3 * _HOUR, 6 * _HOUR, 12 * _HOUR, _DAY, 2 * _DAY, 7 * _DAY, 14 * _DAY, 28 * _DAY),
)
_TICK_FORMATS = {
    "milliseconds": "%M:%S.%L",
    "seconds": "%H:%M:%S",
    "minutes": "%H:%M",
    "hours": "%H:%M",
    "date": "%d %b",
    "week": "%d %b",
    "month": "%b %Y",
    "quarter": "%b %Y",
    "year": "%Y",
}
# Past this, a browser's doubles and an axis's labels no longer tell neighbouring times apart.
_LARGEST_PLAIN = 10**13


@dataclass(frozen=True)
class TimeAxis:
    """The slots `[first, last)` across a chart that is `width` pixels wide.

    Date-times are placed by their wall clock on a UTC scale,
    so a chart reads the same in every reader's time zone.
    """

    grid: Grid
    first: int
    last: int
    width: int

    @property
    def slot_pixels(self) -> float:
        """Roughly how wide a slot is, once the labels on the left have had their share."""
        return 0.85 * self.width / (self.last - self.first)

    @property
    def pixel(self) -> float:
        """Roughly how far along the axis one pixel reaches."""
        low, high = self.at([self.first, self.last]).tolist()
        return (high - low) / (0.85 * self.width)

    def at(self, slots: Any, later: int = 0) -> Float64:
        """Where slots begin, or those that are `later` slots after them."""
        ticks = self._ticks(slots, later)
        if self._is_numeric:
            return (ticks - self._offset).astype(np.float64)
        clock = self.grid.clock
        if (shift := self._steady_shift) is not None:
            return (ticks + shift) / 1000
        return (clock.to_wall(ticks) if clock.has_instants else ticks) / 1000

    def x(self, field: str, margin: float = 0.0) -> alt.X:
        """The channel of a field from `at`, with a `margin` in pixels at each end."""
        low, high = self.at([self.first, self.last]).tolist()
        extra = margin * self.pixel
        scale: dict[str, Any] = {"domain": [low - extra, high + extra], "nice": False}
        axis: dict[str, Any] = {"tickCount": max(self.width // 130, 2), "title": self._title}
        if self.last - self.first <= axis["tickCount"]:
            axis["values"] = self.at(range(self.first, self.last + 1)).tolist()
        if self._is_numeric:
            # Small numbers get no commas, since they may be years.
            digits = ",~f" if max(abs(low), abs(high)) >= 10_000 else "~f"
            axis |= {"format": digits, "tickMinStep": float(self.grid.step)}
            return alt.X(f"{field}:Q", scale=alt.Scale(zero=False, **scale), axis=alt.Axis(**axis))
        formatted = alt.Axis(format=_TICK_FORMATS, **axis)
        return alt.X(f"{field}:T", scale=alt.Scale(type="utc", **scale), axis=formatted)

    def texts(self, slots: Any, later: int = 0) -> list[str]:
        """Times for tooltips."""
        return [str(time) for time in times_of(self._ticks(slots, later), self.grid.clock).tolist()]

    def bin_slots(self, most: int) -> int:
        """A round number of slots that cuts the axis into about `most` bins, or fewer."""
        least = -(-(self.last - self.first) // most)
        resolution = self.grid.resolution
        if isinstance(resolution, timedelta) and least > 1:
            for seconds in _ROUND_SECONDS:
                slots, rest = divmod(timedelta(seconds=seconds), resolution)
                if least <= slots <= 4 * least and not rest:
                    return slots
        rounds = (digit * 10**power for power in count() for digit in (1, 2, 5))
        return int(next(slots for slots in rounds if slots >= least))

    def bins(self, slots: Int64, length: int) -> tuple[Int64, Int64]:
        """The first slot of each slot's bin, and the one after its last, within the axis."""
        first = slots // length * length
        return np.maximum(first, self.first), np.minimum(first + length, self.last)

    def length_text(self, slots: int) -> str:
        resolution = self.grid.resolution
        if isinstance(resolution, timedelta):
            return format_duration(slots * resolution)
        return "slot" if slots == 1 else f"{slots:,} slots"

    def _ticks(self, slots: Any, later: int = 0) -> Array:
        return self.grid.ticks(np.asarray(slots, dtype=np.int64), later)

    @property
    def _is_numeric(self) -> bool:
        return self.grid.clock.kind is TimeKind.NUMBER

    @property
    def _offset(self) -> int:
        begin = self._ticks([self.first])[0]
        return int(begin) if abs(begin) > _LARGEST_PLAIN else 0

    @property
    def _steady_shift(self) -> int | None:
        """On a short axis across a clock change, the first UTC offset, so that no hour repeats."""
        clock, ends = self.grid.clock, self._ticks([self.first, self.last])
        if not clock.has_instants or self.grid.calendar or ends[1] - ends[0] > 3 * clock.day:
            return None
        before, after = (clock.to_wall(ends) - ends).tolist()
        return None if before == after else before

    @property
    def _title(self) -> str:
        clock = self.grid.clock
        if self._is_numeric:
            unit = f" ({clock.unit})" if isinstance(self.grid.resolution, timedelta) else ""
            return f"time{unit} since {self._offset}" if self._offset else f"time{unit}"
        first, last = (text[:10] for text in self.texts([self.first, self.last - 1]))
        days = first if first == last else f"{first} to {last}"
        if (shift := self._steady_shift) is not None:
            return f"{days} ({timezone(timedelta(microseconds=shift))})"
        return f"{days} ({clock.timezone})" if clock.has_instants else days
