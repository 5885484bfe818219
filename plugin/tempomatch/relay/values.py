"""Cypher's values as JSON, where JSON has no type for them. Values.java is the other side.

Such a value is a map with one key: `$node`, `$date`, `$local`, `$zoned`, `$time` or `$duration`.
A key of the user's that begins with `$` gets a second one, so no map of theirs can pass for it.
Times and durations are cut to microseconds.
"""

from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from tempomatch_cypher.transaction import Node

_PLAIN = {int, float, str, bool, type(None)}


class Tagged(dict[str, Any]):
    """A value that is in the form of the pipe already."""


class IsoText(str):
    """What Python has no type for: months, a time of day, the year 10000.

    It reads as text in a message, and is refused where only real text may stand.
    """


def decoded(sent: dict[str, Any]) -> Any:
    """The value that one JSON object stands for, whose members have been decoded."""
    if len(sent) == 1 and (tag := next(iter(sent))) in _READERS:
        try:
            return _READERS[tag](sent[tag])
        except (ValueError, OverflowError):
            return IsoText(sent[tag][-1] if tag == "$duration" else sent[tag])
    return {key.removeprefix("$"): value for key, value in sent.items()}


def encoded(value: Any) -> Any:
    """A value as JSON can hold it."""
    if type(value) in _PLAIN or isinstance(value, Tagged):
        return value
    if isinstance(value, list | tuple):
        return value if set(map(type, value)) <= {*_PLAIN, Tagged} else list(map(encoded, value))
    if isinstance(value, Mapping):
        return {"$" * key.startswith("$") + key: encoded(inner) for key, inner in value.items()}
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


def _zoned(text: str) -> datetime:
    text, _, zone = text.removesuffix("]").partition("[")
    moment = datetime.fromisoformat(text)
    with suppress(ZoneInfoNotFoundError):
        return moment.astimezone(ZoneInfo(zone)) if zone else moment
    return moment


def _duration(parts: list[Any]) -> timedelta | IsoText:
    months, days, seconds, nanoseconds, text = parts
    return IsoText(text) if months else timedelta(days, seconds, nanoseconds // 1000)


_READERS: dict[str, Callable[[Any], Any]] = {
    "$node": Node,
    "$date": date.fromisoformat,
    "$local": datetime.fromisoformat,
    "$zoned": _zoned,
    "$time": IsoText,
    "$duration": _duration,
}
