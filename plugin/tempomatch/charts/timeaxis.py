"""The horizontal axis: slots, shown as the user's own times."""

import json
from dataclasses import dataclass, replace
from datetime import timedelta
from functools import cached_property
from typing import Any

import altair as alt
import numpy as np

from tempomatch.charts.dials import (
    LARGEST_PLAIN,
    ROUND_LENGTHS,
    Calendar,
    Label,
    Numbers,
    dial_of,
    round_numbers,
)
from tempomatch_core.arrays import Array, Float64, Int64
from tempomatch_core.options.values import MICROSECOND, format_duration
from tempomatch_core.time.grid import Grid
from tempomatch_core.time.kinds import TICKS_PER_SECOND

_LABEL_PIXELS = 68
_GAP_PIXELS = 8
_STOP_PIXELS = 4
_SHORTEST_GAP_IN_PAIRINGS = 4


@dataclass(frozen=True, eq=False)
class TimeAxis:
    """The slots `[first, last)` across about so many `pixels`. Each of the `gaps` is drawn narrow.

    Places along it are plain numbers, and its labels are made here. Vega's own time scales cannot
    skip anything, and the interpreter that a strict content policy needs misreads their values.
    """

    grid: Grid
    first: int
    last: int
    pixels: int
    margin: int = 0
    gaps: tuple[tuple[int, int], ...] = ()

    def skipping(self, starts: Int64, stops: Int64) -> "TimeAxis":
        """With a gap wherever none of the spans `[start, stop)` lies for long, as at night."""
        order = np.argsort(starts, kind="stable")
        begins, ends = np.maximum.accumulate(stops[order])[:-1], starts[order][1:]
        shortest = max(
            _SHORTEST_GAP_IN_PAIRINGS * np.median(stops - starts), _GAP_PIXELS / self.slot_pixels
        )
        lengths = ends - begins
        longest = np.argsort(-lengths, kind="stable")[: self.pixels // (4 * _GAP_PIXELS)]
        if len(longest):  # Beside a night, a long lunch is no gap.
            shortest = max(shortest, min(lengths[longest[0]], self._slots_in(timedelta(hours=8))))
        found = np.sort(longest[lengths[longest] >= shortest])
        return replace(self, gaps=tuple(zip(*(begins[found], ends[found]), strict=True)))

    @property
    def slot_pixels(self) -> float:
        return 1 / self.pixel

    @property
    def pixel(self) -> float:
        """How far along the axis one pixel reaches."""
        _, places = self._knots
        return (places[-1] - places[0]) / self.pixels

    def at(self, slots: Any) -> Float64:
        """Where slots begin. Those beyond the axis are at its end."""
        return np.interp(np.asarray(slots, dtype=np.int64) - self.first, *self._knots)

    def x(self, field: str) -> alt.X:
        """The channel of a field from `at`, with the `margin` in pixels at each end."""
        low, high = self.at([self.first, self.last]).tolist()
        extra = self.margin * self.pixel
        scale = alt.Scale(domain=[low - extra, high + extra], nice=False, zero=False)
        places, labels = self._labels
        # A day, a month or a year begins at its tick, so its name stands after that.
        are_days = isinstance(self._dial, Calendar) and all(isinstance(one, str) for one in labels)
        if are_days and len(places) > 1 and high - places[-1] < 0.7 * _LABEL_PIXELS * self.pixel:
            places, labels = places[:-1], labels[:-1]
        axis = alt.Axis(
            values=places,
            labelExpr=f"{json.dumps(labels)}[indexof({json.dumps(places)}, datum.value)]",
            labelOverlap=False,
            labelFlush=False,
            labelAlign="left" if are_days else "center",
            title=self._dial.title(self._ticks([self.first, self.last - 1])),
        )
        return alt.X(f"{field}:Q", scale=scale, axis=axis)

    def texts(self, slots: Any) -> list[str]:
        """When slots begin, for people to read."""
        return self.texts_of_ticks(self._ticks(slots))

    def texts_of_ticks(self, ticks: Array) -> list[str]:
        return self._dial.texts(ticks)

    def stops(self) -> list[list[float | str]]:
        """Places a few pixels apart, each with its time in a form that a window takes."""
        since_first, places = self._knots
        even = np.linspace(places[0], places[-1], self.pixels // _STOP_PIXELS)
        inner = np.interp(even[1:-1], places, since_first).astype(np.int64) + self.first
        slots = np.union1d(inner, self._edges)
        moments = self._dial.moments(self._ticks(slots))
        return [list(stop) for stop in zip(self.at(slots).tolist(), moments, strict=True)]

    def bin_slots(self, most: int) -> int:
        """A round number of slots that cuts the axis into about `most` bins, or fewer."""
        least = int(np.ceil(self.pixel * self.pixels / most))
        if (slot := self._slot_length) is not None and least > 1:
            for length in (*ROUND_LENGTHS, 2 * ROUND_LENGTHS[-1]):
                slots, rest = divmod(length * MICROSECOND, slot)
                if least <= slots <= 4 * least and not rest:
                    return slots
        return int(next(slots for slots in round_numbers() if slots >= least))

    def bins(self, slots: Int64, length: int) -> tuple[Int64, Int64]:
        """The first slot of each slot's bin, and the one after its last, cut short at any gap."""
        first, edges = slots // length * length, np.array(self._edges)
        stretch = np.searchsorted(edges[::2], slots, "right") - 1
        begin, end = edges[::2][stretch], edges[1::2][stretch]
        return np.maximum(first, begin), np.minimum(first + length, end)

    def length_text(self, slots: int) -> str:
        if (slot := self._slot_length) is not None:
            return format_duration(slots * slot)
        return "slot" if slots == 1 else f"{slots:,} slots"

    @property
    def _edges(self) -> list[int]:
        """Where each stretch between the gaps begins and ends."""
        return [self.first, *(int(edge) for gap in self.gaps for edge in gap), self.last]

    @cached_property
    def _knots(self) -> tuple[Float64, Float64]:
        """The `_edges` as slots since the first, and as places."""
        since_first = np.array([edge - self.first for edge in self._edges], dtype=np.float64)
        lengths = np.diff(since_first)
        pixel = lengths[::2].sum() / (self.pixels - _GAP_PIXELS * len(self.gaps))
        lengths[1::2] = _GAP_PIXELS * pixel
        base = self.first if abs(self.first) <= LARGEST_PLAIN else 0
        return since_first, base + np.append(0, lengths.cumsum())

    @cached_property
    def _dial(self) -> Numbers | Calendar:
        return dial_of(self.grid, self._ticks([self.first, self.last]))

    @cached_property
    def _labels(self) -> tuple[list[float], list[Label]]:
        """A label where each gap ends, and at as many round times as there is room for."""
        dial, edges = self._dial, self._edges
        readings, places = dial.readings(self._ticks(edges)), self.at(edges)
        a_slot = float(np.diff(readings)[::2].sum() / np.diff(places)[::2].sum())
        apart = a_slot * max(_LABEL_PIXELS * self.pixel, 1)
        wanted = list(zip(places[::2], readings[::2], strict=True)) if self.gaps else []
        for first, last in zip(edges[::2], edges[1::2], strict=True):
            ends = dial.readings(self._ticks([first, last]))
            found = dial.round_between(ends[0].item(), ends[1].item(), apart)
            at = np.interp(found, ends, self.at([first, last]))
            if self.slot_pixels >= _LABEL_PIXELS or not (len(found) or self.gaps):
                slots = np.unique(np.linspace(0, last - first, 64).astype(np.int64)) + first
                found, at = dial.readings(self._ticks(slots)), self.at(slots)
            wanted += zip(at, found, strict=True)
        shown: dict[float, float] = {}
        for place, reading in wanted:
            if all(abs(place - other) > 0.9 * _LABEL_PIXELS * self.pixel for other in shown):
                shown[float(place)] = reading
        return sorted(shown), dial.labels(np.array([shown[at] for at in sorted(shown)]), apart)

    @property
    def _slot_length(self) -> timedelta | None:
        if isinstance(self.grid.resolution, timedelta):
            return self.grid.resolution
        if isinstance(self._dial, Numbers):
            return None
        seconds = self.grid.step / TICKS_PER_SECOND[self.grid.clock.unit]
        return timedelta(seconds=float(seconds)) or None

    def _slots_in(self, length: timedelta) -> float:
        return 0 if self._slot_length is None else length / self._slot_length

    def _ticks(self, slots: Any) -> Array:
        return self.grid.ticks(np.asarray(slots, dtype=np.int64))
