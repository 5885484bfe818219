"""The grid of slots: the papers' δ-compression."""

from dataclasses import dataclass
from datetime import timedelta
from fractions import Fraction
from math import lcm

import numpy as np

from tempomatch_core.arrays import Array, Int64
from tempomatch_core.errors import InputError
from tempomatch_core.options import ModelOptions
from tempomatch_core.options.values import MICROSECOND, as_text_or_number, format_duration
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.kinds import TimeKind

_INT64 = 2**63
_EXACT_FLOAT = 2**53


@dataclass(frozen=True)
class Grid:
    """`slot = floor((tick - origin) / step)`, computed exactly.

    On a `calendar` grid the ticks are first put on the zone's wall clock,
    so that a day is one slot whether it has 23, 24 or 25 hours.
    """

    clock: Clock
    resolution: int | float | timedelta
    origin: Fraction
    step: Fraction
    calendar: bool

    @classmethod
    def of(cls, clock: Clock, options: ModelOptions) -> "Grid":
        """The grid that the options ask for."""
        resolution = options.resolution or 1
        step = clock.length("resolution", resolution)
        if clock.kind is not TimeKind.NUMBER:
            resolution = int(step) * MICROSECOND
        if clock.kind is TimeKind.DATE and step % clock.day:
            raise InputError(
                "The times are dates, so resolution must be whole days, "
                f"not {as_text_or_number(resolution)}."
            )
        zoned = clock.has_instants and clock.timezone != "UTC" and isinstance(resolution, timedelta)
        calendar = zoned and step % clock.day == 0
        if options.origin is None:
            epoch = np.zeros(1, dtype=np.int64)
            origin = Fraction(int(clock.from_wall(epoch)[0]) if zoned and not calendar else 0)
        else:
            origin = clock.tick("origin", options.origin)
            if calendar:
                origin += int(clock.to_wall(np.array([int(origin)]))[0]) - int(origin)
            if clock.kind is TimeKind.DATE and origin % clock.day:
                raise InputError("The times are dates, so origin must be a date too.")
        return cls(clock, resolution, origin, step, calendar)

    def slot_count(self, name: str, length: int | timedelta) -> int:
        """The option `name`, which is a number of slots or a duration, in slots."""
        if isinstance(length, timedelta):
            slots = self.clock.length(name, length) / self.step
            if slots.denominator != 1:
                raise InputError(
                    f"{name} ({format_duration(length)}) must be a whole multiple "
                    f"of the resolution ({as_text_or_number(self.resolution)})."
                )
            length = int(slots)
        if length >= _INT64:
            raise InputError(f"{name} must be less than 2^63 slots, not {length}.")
        return length

    def slots(self, ticks: Array) -> Int64:
        """The slot of each tick."""
        if not len(ticks):
            return np.empty(0, dtype=np.int64)
        if self.calendar:
            ticks = self.clock.to_wall(ticks)
        least, most = Fraction(ticks.min().item()), Fraction(ticks.max().item())
        if self._is_whole and ticks.dtype.kind == "i":
            extremes = (least - self.origin, most - self.origin, most - least, self.origin)
            self._require_below(_INT64, *extremes, self.step)
            slots = ticks - int(self.origin)
            if self.step != 1:
                slots //= int(self.step)
            return slots
        extremes = (least - self.origin, most - self.origin, least, most)
        self._require_below(_EXACT_FLOAT, *(tick / self.step for tick in extremes))
        # Division rounds, so 0.3 / 0.1 falls short of 3. The slots' own edges put that right.
        guess = np.floor((ticks - float(self.origin)) / float(self.step)).astype(np.int64)
        return guess + (ticks >= self._edges(guess + 1)) - (ticks < self._edges(guess))

    def last_slots(self, time: Array, end: Array) -> Int64:
        """The last slot that each interval `[time, end)` touches. An empty one touches its own."""
        slots = self.slots(end)
        return np.maximum(slots - (self.ticks(slots) == end), self.slots(time))

    def whole_slots(self, time: Array, end: Array) -> tuple[Int64, Int64]:
        """The slots `[first, stop)` that each interval `[time, end)` covers whole, if any."""
        first = self.slots(time)
        return first + (self.ticks(first) < time), self.slots(end)

    def ticks(self, slots: Int64, later: int = 0) -> Array:
        """The tick at which each slot begins, or the slot that is `later` slots after it."""
        if len(slots):
            extremes = (int(slots.min()) + later, int(slots.max()) + later)
            self._require_below(_INT64, *(self.origin + slot * self.step for slot in extremes))
        edges = self._edges(slots + later)
        return self.clock.from_wall(edges) if self.calendar else edges

    @property
    def _is_whole(self) -> bool:
        return self.origin.denominator == self.step.denominator == 1

    def _edges(self, slots: Int64) -> Array:
        if self._is_whole:
            return slots * int(self.step) + int(self.origin)
        scale = lcm(self.origin.denominator, self.step.denominator)
        return (slots * float(self.step * scale) + float(self.origin * scale)) / float(scale)

    def _require_below(self, limit: int, *values: Fraction) -> None:
        if any(abs(value) >= limit for value in values):
            raise InputError(
                f"The times are too large to count exactly in slots of "
                f"{as_text_or_number(self.resolution)}. Choose a coarser resolution that is a "
                "whole number, or an origin nearer to the data."
            )
