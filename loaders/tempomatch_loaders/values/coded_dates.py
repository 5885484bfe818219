"""Dates that look like numbers: 20240313, 20240313095900, or a spreadsheet's 45364."""

import re
from datetime import timedelta

import pyarrow as pa
import pyarrow.compute as pc

from tempomatch_core.errors import InputError, setting
from tempomatch_core.options.files import SPREADSHEET, FileOptions
from tempomatch_loaders.formats.table import Table, shown
from tempomatch_loaders.values.cells import digits_of, extremes_of
from tempomatch_loaders.values.dates import day_numbers

_DAY = r"(1[89]|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])"
_HOUR, _SIXTY = r"([01]\d|2[0-3])", r"[0-5]\d"
_BY_HOURS = "%Y%m%d%H"
_COMPACT = {
    "%Y%m%d": _DAY,
    _BY_HOURS: _DAY + _HOUR,
    "%Y%m%d%H%M": _DAY + _HOUR + _SIXTY,
    "%Y%m%d%H%M%S": _DAY + _HOUR + _SIXTY * 2,
    "%Y%m%d%H%M%S%f": _DAY + _HOUR + _SIXTY * 2 + r"\d{3}",
}
# The years 1982 to 2064.
_FIRST_DAY, _LAST_DAY = 30_000, 60_000


def compact_format(cells: pa.Array) -> str | None:
    """The strftime format of digits that are nearly all a date, with or without a clock."""
    texts = digits_of(cells[:500]).drop_null()
    if not pc.match_substring_regex(texts[:20], f"^{_DAY}").true_count:
        return None
    for time_format, pattern in _COMPACT.items():
        if 4 * pc.match_substring_regex(texts, f"^{pattern}$").true_count >= 3 * len(texts):
            return time_format
    return None


def coded_format(table: Table, column: int, options: FileOptions) -> tuple[str | None, list[str]]:
    """The time format in which to read a column of numbers, if any, and notes on the choice.

    Numbers stay numbers, unless the job measures them by a duration, and so as seconds.
    """
    cells = table.sample[column].drop_null()
    if options.time_unit or not len(cells):
        return None, []
    lengths = (getattr(options, name, None) for name in ("resolution", "gamma", "delta"))
    step = next((length for length in lengths if isinstance(length, timedelta)), None)
    is_dated = re.search("(?i)date|day|datum", table.names[column]) is not None
    time_format = compact_format(cells)
    is_sure = time_format != _BY_HOURS or is_dated  # Ten digits may be an epoch too.
    if time_format is None and (span := _span_in_days(table, column)) is not None:
        has_fractions = pc.match_substring_regex(digits_of(cells), r"[.,]\d{4}").true_count
        seconds = step.total_seconds() if step else 0
        is_named = is_dated or "time" in table.names[column].casefold()
        if span < seconds or (has_fractions and seconds >= 60) or (is_dated if step else is_named):
            time_format, is_sure = SPREADSHEET, is_dated
    if time_format is None:
        return None, []
    what = "a spreadsheet's dates, which count days" if time_format == SPREADSHEET else "dates"
    as_dates, as_seconds = setting(time_format=time_format), setting(time_unit="s")
    if step is None:
        return None, [f"The times are read as numbers. If they are {what}, give {as_dates}."]
    example = f"{shown(digits_of(cells[:1])[0])} in {table.label(column)}"
    if not is_sure:
        raise InputError(
            f"{table.title}: times such as {example} could be {what} ({as_dates}), "
            f"or seconds ({as_seconds}). Give the option that is right.{table.excerpt()}"
        )
    return time_format, [
        f"Times such as {example} are read as {what} ({as_seconds} says otherwise)."
    ]


def _span_in_days(table: Table, column: int) -> float | None:
    """From the least to the greatest, if the whole column could be a spreadsheet's dates."""

    def extremes(cells: pa.Array) -> tuple[float, ...]:
        numbers = day_numbers(cells)
        return extremes_of(numbers) if numbers.null_count < len(numbers) else ()

    found = extremes(table.sample[column].drop_null()[:50])
    batches = table.cells(column)
    while found and min(found) >= _FIRST_DAY and max(found) < _LAST_DAY:
        if (cells := next(batches, None)) is None:
            return max(found) - min(found)
        found += extremes(cells)
    return None
