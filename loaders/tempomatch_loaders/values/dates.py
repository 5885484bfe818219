"""Dates and date-times from text."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from tempomatch_core.errors import InputError, named
from tempomatch_core.options.files import SPREADSHEET
from tempomatch_core.time.kinds import TICKS_PER_SECOND
from tempomatch_loaders.values.cells import (
    Mask,
    as_mask,
    digits_of,
    extremes_of,
    is_number,
    is_text,
    mostly,
    only,
    trimmed,
    try_cast,
)
from tempomatch_loaders.values.marks import OPEN_END, without

_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +)?"
_MONTH_NAME = rf"(?P<month>{'|'.join(_MONTHS)})[a-z]*\.?"
_DAY, _MONTH, _YEAR = r"(?P<day>\d\d?)", r"(?P<month>\d\d?)", r"(?P<year>\d{4}|\d\d)"
_CLOCK = (
    r"(?:(?:t|_|,? +)(?P<hour>\d\d?)(?::?(?P<minute>\d\d)(?::?(?P<second>\d\d)"
    r"(?:[.,](?P<fraction>\d+))?)?)?[ \x{202f}]?(?P<half>[ap])?(?:\.?m\.?)?"
    r" ?(?P<utc>z|utc|gmt)?(?:(?P<sign>[-+])(?P<hours>\d\d)(?::?(?P<minutes>\d\d))?)?"
    r"(?:\[[\w/+-]+\]| \(\w+\))?)?"
)
CLOCK_ALONE = (
    r"(?i)^\d\d?(:\d\d(:\d\d([.,]\d+)?)?"
    "[ \N{NARROW NO-BREAK SPACE}]?"
    r"([ap]\.?m\.?)?| ?[ap]m)(z|[-+]\d\d:?(\d\d)?)?$"
)
# The years that 64 bits of nanoseconds reach, in seconds from 1970.
NANOSECOND_REACH = 2**63 // 10**9 - 1
_CALENDAR = (-719_162, 2_932_897)  # 0001-01-01 and 10000-01-01, in days from 1970
_SPREADSHEET_1970 = 25_569
# Other numbers than those of the years 1927 to 2119 are hardly a spreadsheet's dates.
_SPREADSHEET_DAYS = (10_000, 80_000)


@dataclass(frozen=True)
class Moments:
    """Dates, or timestamps without a zone. Those marked `zoned` had an offset and are in UTC."""

    values: pa.Array
    zoned: Mask

    @classmethod
    def of(cls, values: pa.Array) -> "Moments":
        """From Arrow's dates or timestamps, in microseconds unless they are finer."""
        zoned = getattr(values.type, "tz", None) is not None
        values = within_calendar(values)
        if pa.types.is_timestamp(values.type):
            values = values.cast(pa.timestamp("ns" if values.type.unit == "ns" else "us"))
        return cls(values, np.full(len(values), zoned))


@dataclass(frozen=True)
class Spelling:
    """One way to write the date, which a clock time and an offset may follow.

    `order` and `codes` are set where the same digits could be read in another order.
    """

    date: str
    order: str = ""
    codes: str = ""

    @property
    def pattern(self) -> str:
        return f"(?i)^{_WEEKDAY}{self.date}{_CLOCK}$"

    def parse(self, cells: pa.Array) -> Moments:
        if self is ISO and (quick := strict_iso(cells)) is not None:
            return Moments.of(quick)
        return _assemble(pc.extract_regex(pc.utf8_lower(trimmed(cells)), self.pattern))

    def time_format(self, example: str) -> str:
        """The strftime format of `example`."""
        parts = re.match(r"(\d+)(\D+)(\d+)(\D+)(\d+)(.*)", example)
        if parts is None:
            return self.codes
        first, second, third = self.codes.split("/")
        clock = re.sub(r"(?i)(?<=\d)( ?)(z|[-+]\d\d:?\d*)$", r"\1%z", parts[6])
        clock, halves = re.subn(r"(?i)[ap]m", "%p", clock)
        for code in ("%I" if halves else "%H", "%M", "%S", "%f"):
            clock = re.sub(r"\d+", code, clock, count=1)
        third = third.replace("%Y", "%Y" if len(parts[5]) == 4 else "%y")
        return f"{first}{parts[2]}{second}{parts[4]}{third}{clock}"


ISO = Spelling(rf"(?P<year>\d{{4}})[-/.]{_MONTH}[-/.]{_DAY}")
SPELLINGS = [
    ISO,
    Spelling(rf"{_DAY}(?:[-/]|\. ?){_MONTH}(?:[-/]|\. ?){_YEAR}", "the day first", "%d/%m/%Y"),
    Spelling(rf"{_MONTH}[-/]{_DAY}[-/]{_YEAR}", "the month first", "%m/%d/%Y"),
    Spelling(rf"(?P<year>\d\d)-{_MONTH}-{_DAY}", "the year first", "%y/%m/%d"),
    Spelling(rf"{_DAY}(?:st|nd|rd|th)?[-/. ]+{_MONTH_NAME}[-/, ]+{_YEAR}"),
    Spelling(rf"{_MONTH_NAME}[- ]+{_DAY}(?:st|nd|rd|th)?[-, ]+{_YEAR}"),
    Spelling(r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)"),
]


def holds_clocks(cells: pa.Array) -> bool:
    """Whether the cells are mostly times of day, with no date."""
    if not is_text(cells) or not pc.match_substring_regex(cells[:500], "[:mM]").true_count:
        return False
    return mostly(without(cells[:500], OPEN_END), CLOCK_ALONE)


def day_numbers(cells: pa.Array) -> pa.Array:
    """The cells as floats, with either decimal mark, and null for any other text."""
    if not is_number(cells):
        cells = pc.replace_substring(trimmed(cells), ",", ".")
        cells = only(cells, pc.match_substring_regex(cells, r"^-?\d+(\.\d*)?$"))
    numbers = cells.cast(pa.float64(), safe=False)
    return only(numbers, pc.is_finite(numbers))


def within_calendar(times: pa.Array) -> pa.Array:
    """Dates or timestamps, with null outside the years 1 to 9999, which Python cannot hold."""
    is_date = pa.types.is_date(times.type)
    if not is_date and times.type.unit == "ns":
        return times
    ticks = times.view(pa.int32() if is_date else pa.int64())
    per_day = 1 if is_date else 86_400 * TICKS_PER_SECOND[times.type.unit]
    first, after = (day * per_day for day in _CALENDAR)
    if first <= (extremes := extremes_of(ticks))[0] and extremes[1] < after:
        return times
    return only(times, pc.and_(pc.greater_equal(ticks, first), pc.less(ticks, after)))


def parse_format(cells: pa.Array, time_format: str) -> Moments:
    """Cells that are written as the strftime `time_format` says."""
    if time_format == SPREADSHEET:
        return _from_day_numbers(day_numbers(cells).fill_null(0).to_numpy())
    texts = digits_of(cells)
    texts = only(texts, pc.match_substring_regex(texts, r"\d"))  # pandas would read "now"
    try:
        times = pd.to_datetime(texts.to_pandas(), format=time_format, errors="coerce", utc=True)
    except (ValueError, re.error) as error:
        raise InputError(
            f"{named('time_format')} {time_format!r} cannot be used: {error}."
        ) from None
    values = Moments.of(pa.array(times.dt.tz_localize(None))).values
    if not re.search("%[HIMSfXcp]", time_format):
        values = values.cast(pa.date32())
    return Moments(values, np.full(len(values), bool(re.search("%:?[zZ]", time_format))))


def strict_iso(cells: pa.Array) -> pa.Array | None:
    """The quick way, for cells that are all ISO 8601 and of one kind."""
    stamps = (pa.timestamp(unit, zone) for unit in ("us", "ns") for zone in (None, "UTC"))
    casts = (try_cast(cells, kind) for kind in (pa.date32(), *stamps))
    return next((values for values in casts if values is not None), None)


def _from_day_numbers(days: NDArray[np.float64]) -> Moments:
    """To the second, since an export keeps only some digits of the fraction."""
    bad = (days < _SPREADSHEET_DAYS[0]) | (days >= _SPREADSHEET_DAYS[1])
    seconds = np.round(np.where(bad, 0, days - _SPREADSHEET_1970) * 86_400).astype(np.int64)
    values = pa.array(seconds, pa.timestamp("s"), mask=bad)
    return Moments.of(values if (seconds % 86_400).any() else values.cast(pa.date32()))


def _assemble(fields: pa.StructArray) -> Moments:
    """Moments from the groups that a spelling matched, with null for those that do not exist."""
    texts = dict(zip((field.name for field in fields.type), fields.flatten(), strict=True))
    given = {name: as_mask(pc.not_equal(text, "")) for name, text in texts.items()}
    days, valid = _days(texts)
    valid &= as_mask(fields.is_valid())
    if not (given["hour"] & valid).any():
        dates = pa.array(days.astype(np.int32), pa.date32(), mask=~valid)
        return Moments.of(dates)
    seconds, on_clock = _seconds(texts, given["half"])
    seconds += days * 86_400
    digits = pc.utf8_slice_codeunits(pc.utf8_rpad(texts["fraction"], 9, "0"), 0, 9)
    nanos = _whole(digits)
    valid &= on_clock
    if (nanos[valid] % 1000).any() and np.abs(seconds[valid]).max() < NANOSECOND_REACH:
        values = pa.array(seconds * 10**9 + nanos, pa.timestamp("ns"), mask=~valid)
    else:
        values = pa.array(seconds * 10**6 + nanos // 1000, pa.timestamp("us"), mask=~valid)
    return Moments(within_calendar(values), (given["utc"] | given["sign"]) & valid)


def _days(texts: dict[str, pa.Array]) -> tuple[NDArray[np.int64], Mask]:
    year, day = _whole(texts["year"]), _whole(texts["day"])
    short = as_mask(pc.equal(pc.binary_length(texts["year"]), 2))
    year = year + short * np.where(year < 69, 2000, 1900)  # as strptime has it
    named = pc.index_in(texts["month"], pa.array(_MONTHS))
    month = _whole(pc.coalesce(pc.add(named, 1).cast(pa.string()), texts["month"]))
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    first, following = (
        np.asarray(at, "datetime64[D]").view(np.int64) for at in (months, months + 1)
    )
    valid = (month >= 1) & (month <= 12) & (day >= 1) & (day <= following - first)
    return first + day - 1, valid


def _seconds(texts: dict[str, pa.Array], twelve: Mask) -> tuple[NDArray[np.int64], Mask]:
    """Seconds from midnight, less the offset."""
    hour, minute, second, hours, minutes = (
        _whole(texts[name]) for name in ("hour", "minute", "second", "hours", "minutes")
    )
    valid = (minute < 60) & (second < 60) & (hours <= 18) & (minutes < 60) & ~(twelve & (hour > 12))
    hour = np.where(twelve, hour % 12 + 12 * as_mask(pc.equal(texts["half"], "p")), hour)
    seconds = hour * 3600 + minute * 60 + second
    sign = np.where(as_mask(pc.equal(texts["sign"], "-")), -1, 1)
    return seconds - sign * (hours * 3600 + minutes * 60), valid & (seconds <= 86_400)


def _whole(digits: pa.Array) -> NDArray[np.int64]:
    return pc.utf8_lpad(digits.fill_null(""), 1, "0").cast(pa.int64()).to_numpy()
