"""Cypher's values as JSON, where JSON has no type for them. Values.java is the other side.

Such a value is a map with one key: `$node`, `$date`, `$local`, `$zoned`, `$time` or `$duration`.
A key of the user's that begins with `$` gets a second one, so no map of theirs can pass for it.
"""

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from tempomatch_cypher.transaction import Node

_PLAIN = {int, float, str, bool, type(None)}
_DAY_SECONDS = 86_400


class Tagged(dict[str, Any]):
    """A value that is in the form of the pipe already."""


class _Inexact:
    """A value that Python's type holds only in part. It goes back to Neo4j as it came."""

    sent: Tagged


class _DateTime(_Inexact, datetime):
    """One with nanoseconds."""


class _Duration(_Inexact, timedelta):
    """One with nanoseconds, or one such as PT36H, which in Cypher is not P1DT12H."""


class _Text(_Inexact, str):
    """ISO text for what Python has no type for: months, a time of day, the year 10000."""


def decoded(sent: dict[str, Any]) -> Any:
    """The value that one JSON object stands for, whose members have been decoded."""
    if not any(key.startswith("$") for key in sent):
        return sent
    tag, body = next(iter(sent.items()))
    if not tag.startswith("$") or tag.startswith("$$"):
        return {key.removeprefix("$"): value for key, value in sent.items()}
    value: Any
    try:
        value = _READERS[tag](body)
    except (ValueError, OverflowError):
        value = _Text(body[-1] if tag == "$duration" else body)
    if isinstance(value, _Inexact):
        value.sent = Tagged(sent)
    return value


def encoded(value: Any) -> Any:
    """A value as JSON can hold it."""
    if type(value) in _PLAIN or isinstance(value, Tagged):
        return value
    if isinstance(value, list | tuple):
        return value if set(map(type, value)) <= {*_PLAIN, Tagged} else list(map(encoded, value))
    if isinstance(value, Mapping):
        return {"$" * key.startswith("$") + key: encoded(inner) for key, inner in value.items()}
    if isinstance(value, _Inexact) and hasattr(value, "sent"):  # Arithmetic keeps only the class.
        return value.sent
    if isinstance(value, Node):
        return {"$node": value.element_id}
    if isinstance(value, timedelta):
        return {"$duration": [0, value.days, value.seconds, value.microseconds * 1000]}
    if isinstance(value, datetime):
        zone = f"[{value.tzinfo.key}]" if isinstance(value.tzinfo, ZoneInfo) else ""
        return {"$zoned" if value.tzinfo else "$local": value.isoformat() + zone}
    if isinstance(value, date):
        return {"$date": value.isoformat()}
    return value.item() if hasattr(value, "item") else value  # One of NumPy's numbers.


def _date_time(text: str) -> datetime:
    text, _, zone = text.removesuffix("]").partition("[")
    moment = (_DateTime if re.search(r"\.\d{7}", text) else datetime).fromisoformat(text)
    with suppress(ZoneInfoNotFoundError):
        return moment.astimezone(ZoneInfo(zone)) if zone else moment
    return moment


def _duration(parts: list[Any]) -> timedelta | str:
    months, days, seconds, nanoseconds, text = parts
    if months:
        return _Text(text)
    is_exact = 0 <= seconds < _DAY_SECONDS and not nanoseconds % 1000
    return (timedelta if is_exact else _Duration)(days, seconds, nanoseconds // 1000)


_READERS: dict[str, Any] = {
    "$node": Node,
    "$date": date.fromisoformat,
    "$local": _date_time,
    "$zoned": _date_time,
    "$time": _Text,
    "$duration": _duration,
}
