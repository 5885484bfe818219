"""Lengths, times, columns and tables, from any of the forms in which front ends send them."""

import re
from collections.abc import Mapping
from datetime import date, datetime, timedelta
from fractions import Fraction
from math import isfinite
from numbers import Integral, Real
from os import PathLike
from os.path import exists, expanduser
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator, PlainSerializer, PlainValidator

from tempomatch_core.errors import FrontEnd, front_end
from tempomatch_core.options.declaration import Accepts

MICROSECOND = timedelta(microseconds=1)
_UNITS = {
    ("w", "week"): timedelta(weeks=1),
    ("d", "day"): timedelta(days=1),
    ("h", "hour", "hr"): timedelta(hours=1),
    ("m", "minute", "min"): timedelta(minutes=1),
    ("s", "second", "sec"): timedelta(seconds=1),
    ("ms", "millisecond"): timedelta(milliseconds=1),
    ("us", "microsecond", "\N{GREEK SMALL LETTER MU}s"): MICROSECOND,
}
_MICROSECONDS_IN = {
    name: length // MICROSECOND
    for (short, *words), length in _UNITS.items()
    for name in (short, *words, *(word + "s" for word in words))
}
_TERM = re.compile(r"(\d+(?:\.\d+)?)\s*([^\W\d]+)\s*")
_ISO_DURATION = re.compile(r"p((?:[\d.]+[ymwd])*)(?:t((?:[\d.]+[hms])+))?")
_NO_MONTHS = "must not count months or years, which differ in length (write days, as in '30d')"
_NOT_A_SPAN = "must be a number or a duration such as '20s', '7d' or 'PT6H'"


def as_number(value: Any) -> int | float | None:
    """The finite number that `value` is or spells, as an int where it is whole."""
    if isinstance(value, str):
        try:
            return int(value)
        except ValueError:
            try:
                value = float(value)
            except ValueError:
                return None
    if isinstance(value, bool) or not isinstance(value, Real) or not isfinite(value):
        return None
    number = float(value)
    if isinstance(value, Integral):
        return int(value)
    return int(number) if number.is_integer() else number


def format_duration(duration: timedelta) -> str:
    """Write a duration in the largest unit that divides it, in days at the most: 7d, 90m."""
    for (name, *_), length in _UNITS.items():
        if name != "w" and not duration % length:
            break
    return f"{duration // length}{name}"


def _duration_from_text(text: str) -> timedelta:
    text = text.strip()
    if re.search(r"\d\s*(M$|(?i:mo|y))", text) and not text.upper().startswith("P"):
        raise ValueError(_NO_MONTHS)
    text = text.casefold()
    if iso := _ISO_DURATION.fullmatch(text):
        if any(unit in "ym" and Fraction(count) for count, unit in _TERM.findall(iso[1])):
            raise ValueError(_NO_MONTHS)
        text = iso[1].replace("y", "d") + (iso[2] or "")
    terms = _TERM.findall(text)
    if not terms or _TERM.sub("", text) or any(unit not in _MICROSECONDS_IN for _, unit in terms):
        raise ValueError(_NOT_A_SPAN)
    total = sum(Fraction(count) * _MICROSECONDS_IN[unit] for count, unit in terms)
    if total % 1 or total >= 2**62:
        raise ValueError("must be whole microseconds, and under 100,000 years")
    return int(total) * MICROSECOND


def _native(value: Any) -> Any:
    """Python's own counterpart of a NumPy time, or of a value from the Neo4j driver."""
    if hasattr(value, "dtype") and value.dtype.kind in "mM":
        return value.astype(f"{value.dtype.kind}8[us]").item()
    if hasattr(value, "to_native"):
        return value.to_native()
    return value.iso_format() if hasattr(value, "iso_format") else value


def _span(value: Any) -> int | float | timedelta:
    value = _native(value)
    span = value if isinstance(value, timedelta) else as_number(value)
    if span is None:
        if not isinstance(value, str):
            raise ValueError(_NOT_A_SPAN)
        span = _duration_from_text(value)
    if (span.total_seconds() if isinstance(span, timedelta) else span) <= 0:
        raise ValueError("must be greater than 0")
    return span


def as_slot_count(value: Any) -> int | timedelta:
    span = _span(value)
    if isinstance(span, float):
        raise ValueError("must be a whole number of slots, or a duration")
    return span


def as_pause(value: Any) -> int | timedelta:
    """As `as_slot_count`, but it may be nothing."""
    is_nothing = (
        re.fullmatch(r"\s*0+(\.0*)?\s*[a-z]*\s*", str(value)) or _native(value) == timedelta()
    )
    try:
        return 0 if is_nothing else as_slot_count(value)
    except ValueError as error:
        raise ValueError(str(error).replace("greater than 0", "0 or more")) from None


def as_count(value: Any) -> int:
    """A whole number of 0 or more."""
    number = as_number(value)
    if not isinstance(number, int) or not 0 <= number < 2**31:
        raise ValueError("must be a whole number from 0 to 2,147,483,647")
    return number


def _table(value: Any) -> Any:
    """Text becomes a path only here, and only for a caller on this machine."""
    is_local = front_end() in (FrontEnd.PYTHON, FrontEnd.COMMAND_LINE)
    if isinstance(value, str) and is_local and exists(expanduser(value)):  # noqa: PTH110, PTH111
        return Path(value)
    if isinstance(value, list | tuple):
        if all(isinstance(row, Mapping) for row in value):
            return list(value)
    elif isinstance(value, str | PathLike) or hasattr(value, "__arrow_c_stream__"):
        return value
    raise ValueError("must be a file, a frame or a list of maps")


def _moment(value: Any) -> int | float | date:
    value = _native(value)
    if isinstance(value, date) and value == value:  # pandas' NaT is a date unequal to itself
        return value
    if (number := as_number(value)) is not None:
        return number
    if isinstance(value, str):
        for kind in (date, datetime):
            try:
                return kind.fromisoformat(value.strip())
            except ValueError:
                continue
    raise ValueError("must be a number, or an ISO date or date-time such as '2024-03-01T09:00'")


def _column(name: Any) -> Any:
    return str(name) if type(name) is int else name


def _columns(names: Any) -> Any:
    return ",".join(map(str, names)) if isinstance(names, list | tuple) else _column(names)


def as_text_or_number(value: int | float | date | timedelta) -> int | float | str:
    """A span or a moment in a form that JSON can hold and that reads back as the same."""
    if isinstance(value, timedelta):
        return format_duration(value)
    return value.isoformat() if isinstance(value, date) else value


_PLAIN = PlainSerializer(as_text_or_number, when_used="json")
_SENT_AS = int | float | str

Span = Annotated[
    int | float | timedelta, PlainValidator(_span, _SENT_AS), _PLAIN, Accepts("float | Duration")
]
SlotCount = Annotated[
    int | timedelta, PlainValidator(as_slot_count, _SENT_AS), _PLAIN, Accepts("int | Duration")
]
Moment = Annotated[int | float | date, PlainValidator(_moment, _SENT_AS), _PLAIN, Accepts("Time")]
Column = Annotated[str, BeforeValidator(_column), Accepts("str | int")]
Columns = Annotated[str, BeforeValidator(_columns), Accepts("str | Sequence[str | int]")]
Pause = Annotated[
    int | timedelta, PlainValidator(as_pause, _SENT_AS), _PLAIN, Accepts("int | Duration")
]
Count = Annotated[int, PlainValidator(as_count, int)]
Table = Annotated[
    Any,
    PlainValidator(_table, str | list[dict[str, Any]]),
    Accepts("Data | Sequence[Mapping[str, Any]]"),
]
