"""The window of time that a job looks at."""

from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil

import numpy as np

from tempomatch_core.arrays import Array, Mask
from tempomatch_core.errors import InputError
from tempomatch_core.model.stream import Stream, rows_of
from tempomatch_core.options import WindowOptions
from tempomatch_core.options.values import as_text_or_number
from tempomatch_core.time.clock import Clock


@dataclass(frozen=True)
class Window:
    """The ticks `[start, end)`. An end that is None is open."""

    start: Fraction | None = None
    end: Fraction | None = None

    @classmethod
    def of(cls, clock: Clock, options: WindowOptions) -> "Window":
        """The window that the options ask for."""
        start, end = options.start, options.end
        window = cls(
            None if start is None else clock.tick("start", start),
            None if end is None else clock.tick("end", end),
        )
        if start is not None and end is not None and window.start > window.end:  # type: ignore[operator]
            raise InputError(
                f"start ({as_text_or_number(start)}) is after end ({as_text_or_number(end)})."
            )
        return window

    def holds(self, time: Array) -> Mask:
        """Mark the ticks that lie in the window."""
        inside = np.ones(len(time), dtype=np.bool_)
        if self.start is not None:
            inside &= time >= _like(time, self.start)
        if self.end is not None:
            inside &= time < _like(time, self.end)
        return inside

    def cut(self, stream: Stream) -> Stream:
        """The rows that touch the window, with intervals cut down to it, and all wishes."""
        if self.start is None and self.end is None:
            return stream
        time, end = stream.time, stream.end
        if end is not None and self.start is not None:
            first = _like(time, self.start)
            time = np.where((time < first) & (end > first), first, time)
        if end is not None and self.end is not None:
            end = np.minimum(end, _like(end, self.end))
        keep = self.holds(time) if stream.timeless is None else self.holds(time) | stream.timeless
        return rows_of(replace(stream, time=time, end=end), keep)


def _like(ticks: Array, bound: Fraction) -> int | float:
    """A value of the array's type that divides its ticks as `bound` does."""
    if ticks.dtype.kind == "f":
        return float(bound)
    return min(max(ceil(bound), -(2**63)), 2**63 - 1)
