"""Pairings as an iCalendar file (RFC 5545)."""

import json
import re
import uuid
from datetime import UTC, date, datetime
from typing import BinaryIO

import pandas as pd

from tempomatch_core.errors import InputError
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.kinds import TimeKind

_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_OID, "tempomatch")
_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")


def write_calendar(pairings: pd.DataFrame, clock: Clock, file: BinaryIO) -> None:
    """An event for each pairing.

    Its id comes from the pair and the start alone, so importing a schedule again doubles nothing.
    """
    from icalendar import Calendar, Event

    calendar, now = Calendar(), datetime.now(UTC)
    calendar.add("prodid", "-//tempomatch//EN")
    calendar.add("version", "2.0")
    starts, ends = (_moments(pairings[name], clock) for name in ("start", "end"))
    used = set()
    for row, start, end in zip(pairings.to_dict("records"), starts, ends, strict=True):
        pair = [str(row["source"]), str(row["target"])]
        identity = json.dumps([*sorted(pair), start.isoformat()])
        while identity in used:  # Two kinds of vertex may share their ids.
            identity += "'"
        used.add(identity)
        event = Event()
        event.add("uid", str(uuid.uuid5(_NAMESPACE, identity)))
        event.add("dtstamp", now)
        event.add("dtstart", start)
        event.add("dtend", end)
        event.add("summary", _text(" with ".join(pair)))
        if pd.notna(row.get("request")):
            event.add("description", _text(f"Request: {row['request']}"))
        calendar.add_component(event)
    file.write(calendar.to_ical())


def _moments(times: pd.Series, clock: Clock) -> list[date]:
    """Dates for whole days, UTC for instants, and floating times for a wall clock with no zone."""
    if clock.kind is TimeKind.DATE or times.empty:
        return times.tolist()
    if clock.kind is TimeKind.NUMBER:
        if not clock.is_historical(times.max()):
            raise InputError(
                f"A calendar file needs dates, and these times are plain numbers such as "
                f"{times.iloc[0]}. Give dates in the data, or save the pairings as .xlsx or .csv."
            )
        times = pd.to_datetime(times, unit=clock.unit, utc=True)
    elif clock.kind is TimeKind.LOCAL and clock.timezone != "UTC":
        first = [True] * len(times)
        times = times.dt.tz_localize(clock.timezone, ambiguous=first, nonexistent="shift_forward")
    times = times if times.dt.tz is None else times.dt.tz_convert(UTC)
    return [time.to_pydatetime(warn=False) for time in times]


def _text(text: str) -> str:
    return _CONTROLS.sub("\N{REPLACEMENT CHARACTER}", text.replace("\r\n", "\n"))
