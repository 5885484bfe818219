"""Between instants and a zone's wall clock, for arrays of seconds since 1970."""

from bisect import bisect_left
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np

from tempomatch_core.arrays import Int64

_DAY = 86_400
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
# Python's dates run from the year 1 to 9999. Beyond them, a zone keeps its first or last offset.
_FIRST_DAY, _LAST_DAY = -719_150, 2_932_880
_DAYS_WORTH_LISTING = 4_000


def to_wall(instants: Int64, zone: str) -> Int64:
    """What the zone's clocks show at these instants."""
    changes, offsets = _offsets(instants, zone)
    return instants + offsets[np.searchsorted(changes, instants, side="right")]


def from_wall(wall: Int64, zone: str) -> Int64:
    """The first instants at which the zone's clocks show these times, or have skipped them."""
    changes, offsets = _offsets(wall, zone)
    period = np.searchsorted(changes + offsets[:-1], wall, side="right")
    begins = np.concatenate([[np.iinfo(np.int64).min], changes])
    return np.maximum(wall - offsets[period], begins[period])


def _offsets(seconds: Int64, zone: str) -> tuple[Int64, Int64]:
    """The instants at which the offset changes, and the offsets before, between and after them.

    They are exact within a day of any of `seconds`. No zone has changed twice in one day.
    """
    rules = ZoneInfo(zone)

    def offset_at(instant: int) -> int:
        offset = (_EPOCH + timedelta(seconds=instant)).astimezone(rules).utcoffset()
        return offset // timedelta(seconds=1) if offset else 0

    def first_with(offset: int, span: range) -> int:
        return span.start + bisect_left(span, True, key=lambda at: offset_at(at) == offset)

    midnights = (_days_around(seconds) * _DAY).tolist()
    offsets = np.array([offset_at(midnight) for midnight in midnights], dtype=np.int64)
    before = np.flatnonzero(np.diff(offsets))
    changes = [first_with(offsets[at + 1], range(*midnights[at : at + 2])) for at in before]
    return np.array(changes, dtype=np.int64), offsets[[0, *(before + 1)]]


def _days_around(seconds: Int64) -> Int64:
    days = np.clip(seconds // _DAY, _FIRST_DAY, _LAST_DAY) if len(seconds) else np.zeros(1, int)
    if days.max() - days.min() < _DAYS_WORTH_LISTING:
        return np.arange(days.min() - 1, days.max() + 3)
    return np.unique(np.unique(days)[:, None] + np.arange(-1, 3))
