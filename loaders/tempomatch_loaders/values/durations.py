"""The column of durations, and the ends of intervals that follow from it."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from tempomatch_core.errors import named
from tempomatch_core.options.files import FileOptions
from tempomatch_core.time.kinds import TICKS_PER_SECOND, epoch_unit
from tempomatch_loaders.formats.table import Table
from tempomatch_loaders.values.cells import extremes_of, only, trimmed, try_cast
from tempomatch_loaders.values.dates import within_calendar
from tempomatch_loaders.values.numbers import Numbers, seconds_of
from tempomatch_loaders.values.times import Dates, holds_numbers

# Pandas reads a bare number as nanoseconds, and ISO months as minutes.
_MISREAD = r"^[-+\d.,\s]*$|^-?P[^T]*[YM]"


class Durations:
    """Parses one column of lengths, given the parser of the times at which they begin.

    A bare number is in the unit of numeric times. It counts days on dates, and on date-times
    seconds or --time-unit.
    """

    def __init__(
        self, table: Table, column: int, options: FileOptions, times: Numbers | Dates, time: int
    ) -> None:
        bare = holds_numbers(table.sample[column])
        self._numbers = Numbers(table, column, options) if bare else None
        self.notes = self._numbers.notes if self._numbers else []
        # `_scale` turns what the column holds into the unit of numeric times, or microseconds.
        if isinstance(times, Numbers):
            magnitude = max(map(abs, extremes_of(times.parse(table.sample[time]))))
            unit = options.time_unit or epoch_unit(magnitude)
            self._scale: float = 1 if bare else TICKS_PER_SECOND[unit]
            if not bare and not options.time_unit:
                self.notes.append(
                    f"Durations are added to times in {unit} (see {named('time_unit')})."
                )
        elif not bare:
            self._scale = 10**6
        elif times.whole_days and not options.time_unit:
            self._scale = 86_400 * 10**6
            self.notes.append("Durations are read as days.")
        else:
            unit = options.time_unit or "s"
            self._scale = 10**6 / TICKS_PER_SECOND[unit]
            self.notes.append(
                f"Durations are read in {unit} ({named('time_unit')} says otherwise)."
            )

    def parse(self, cells: pa.Array) -> pa.Array:
        """The cells as numbers: bare ones as they are, and the rest in seconds."""
        if self._numbers:
            lengths = self._numbers.parse(cells)
        else:
            lengths = seconds_of(cells if pa.types.is_duration(cells.type) else _spans(cells))
        reach = pc.multiply(lengths.cast(pa.float64(), safe=False), float(self._scale))
        return only(lengths, pc.and_(pc.greater_equal(reach, 0), pc.less(reach, 2.0**62)))

    def explain(self, cell: pa.Array) -> str:
        """Why a cell cannot be read."""
        like = "90" if self._numbers else "5min, 00:05:00 or PT5M"
        return f"is not a length of 0 or more, such as {like}"

    def ends(self, times: pa.Array, lengths: pa.Array) -> pa.Array:
        """Where the intervals end."""
        lengths = pc.multiply(lengths, self._scale)
        if pa.types.is_temporal(times.type):
            return within_calendar(_later(times, pc.round(lengths).cast(pa.int64())))
        if pa.types.is_integer(times.type) and (whole := try_cast(lengths, pa.int64())) is not None:
            return pc.add(times, whole)
        starts = times.cast(pa.float64(), safe=False)
        ends = pc.add(starts, lengths.cast(pa.float64(), safe=False))
        return pc.max_element_wise(_rounded(ends), starts, skip_nulls=False)


def _spans(cells: pa.Array) -> pa.Array:
    texts = trimmed(cells)
    texts = only(texts, pc.invert(pc.match_substring_regex(texts, _MISREAD)))
    texts = pc.replace_substring_regex(texts, r"(\d ?)d\b", r"\1D")
    return pa.array(pd.to_timedelta(texts.to_pandas(), errors="coerce"))


def _later(times: pa.Array, microseconds: pa.Array) -> pa.Array:
    spans = microseconds.cast(pa.duration("us"))
    if not pa.types.is_date(times.type):
        return pc.add(times, spans)
    ends = pc.add(times.cast(pa.timestamp("us")), spans)
    return days if (days := ends.cast(pa.date32())).cast(ends.type).equals(ends) else ends


def _rounded(sums: pa.Array) -> pa.Array:
    """Without the error of the addition: 0.1 + 0.2 must not reach into the slot from 0.3 on."""
    values = sums.fill_null(0).to_numpy()
    scale = 10.0 ** np.clip(np.floor(-np.log10(4 * np.spacing(np.abs(values)))), 0, 15)
    return only(pa.array(np.round(values * scale) / scale), sums.is_valid())
