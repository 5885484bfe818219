"""Cypher's values in a form that JSON can hold, so that a run can store them.

A time or a node is a map of one tag, such as {"$date": "2024-03-01"}. A command line and an HTTP
body, which have nothing but JSON, write them in the same way.
"""

import re
from collections.abc import Callable, Mapping
from datetime import date, datetime, timedelta
from math import isfinite, isnan
from typing import Any
from zoneinfo import ZoneInfo

from tempomatch_core.errors import FrontEnd, front_end

NODE = "$node"
_DURATION = re.compile(
    r"(?P<minus>-)?P(?:(?P<weeks>\d+)W)?(?:(?P<days>\d+)D)?"
    r"(?:T(?:(?P<hours>\d+)H)?(?:(?P<minutes>\d+)M)?(?:(?P<seconds>\d+(?:\.\d+)?)S)?)?"
)


def tagged(value: Any) -> Any:
    """`value` as JSON's own types. What has no such form raises `ValueError`."""
    if isinstance(value, float) and not isfinite(value):
        if isnan(value):  # A missing cell of a frame.
            return None
        raise ValueError("must hold only finite numbers")
    if value is None or type(value) in (bool, int, float, str):
        return value
    if hasattr(value, "element_id") and not hasattr(value, "nodes"):
        return {NODE: value.element_id}
    if isinstance(value, Mapping):
        if _is_tag(value) and front_end() is FrontEnd.CYPHER:
            raise ValueError(f"must hold a time or a node itself in place of a {next(iter(value))}")
        return {str(name): tagged(inner) for name, inner in value.items()}
    if isinstance(value, date | timedelta):
        return _tagged_time(value)
    if getattr(value, "months", None) == 0:  # The driver's Duration, which is a tuple.
        return _tagged_time(timedelta(value.days, value.seconds, value.nanoseconds // 1000))
    if type(value) in (list, tuple, set, range):
        return [tagged(inner) for inner in value]
    if hasattr(value, "dtype") and value.dtype.kind in "mM":
        value = value.astype(f"{value.dtype.kind}8[us]") if value.dtype != "M8[D]" else value
    for conversion in ("to_native", "tolist"):
        if hasattr(value, conversion):
            return tagged(getattr(value, conversion)())
    raise ValueError(
        "must hold only text, numbers, dates, date-times, durations without months, nodes, "
        "lists and maps"
    )


def untagged(value: Any, node: Callable[[str], Any] = str) -> Any:
    """What `tagged` was given. `node` makes a node of its element id."""
    if isinstance(value, list):
        return [untagged(inner, node) for inner in value]
    if not isinstance(value, dict):
        return value
    if not _is_tag(value):
        return {name: untagged(inner, node) for name, inner in value.items()}
    (tag,) = value
    if tag == NODE:
        return node(str(value[tag]))
    try:
        return _READERS[tag](value[tag])
    except (ValueError, TypeError, KeyError, AttributeError, OverflowError):
        raise ValueError(f"must have ISO text after {tag}, with no months in a duration") from None


def _is_tag(value: Mapping[Any, Any]) -> bool:
    return len(value) == 1 and next(iter(value)) in (NODE, *_READERS)


def _tagged_time(time: date | timedelta) -> dict[str, str] | None:
    if time != time:  # pandas' NaT
        return None
    if isinstance(time, timedelta):
        sign, time = "-" * (time < timedelta()), abs(time)
        return {"$duration": f"{sign}P{time.days}DT{time.seconds}.{time.microseconds:06}S"}
    if not isinstance(time, datetime):
        return {"$date": time.isoformat()}
    zone = getattr(time.tzinfo, "key", None) or getattr(time.tzinfo, "zone", None)
    return {"$datetime": time.isoformat() + (f"[{zone}]" if zone not in (None, "UTC") else "")}


def _datetime(text: str) -> datetime:
    written, _, zone = text.removesuffix("]").partition("[")
    time = datetime.fromisoformat(written)
    if not zone:
        return time
    return time.astimezone(ZoneInfo(zone)) if time.tzinfo else time.replace(tzinfo=ZoneInfo(zone))


def _duration(text: str) -> timedelta:
    if (found := _DURATION.fullmatch(text)) is None:
        raise ValueError(text)
    parts = found.groupdict("0")
    sign = -1 if parts.pop("minus") == "-" else 1
    return sign * timedelta(**{unit: float(count) for unit, count in parts.items()})


_READERS: dict[str, Callable[[str], Any]] = {
    "$date": date.fromisoformat,
    "$datetime": _datetime,
    "$duration": _duration,
}
