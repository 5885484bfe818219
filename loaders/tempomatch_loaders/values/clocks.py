"""Dates and times of day in columns of their own, as text that can be put together."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tempomatch_core.options.files import SPREADSHEET
from tempomatch_loaders.values.cells import digits_of, mostly, only, trimmed
from tempomatch_loaders.values.dates import day_numbers, holds_clocks, parse_format

AsClock = Callable[[pa.Array], pa.Array]

DAY_NUMBER = r"^[3-5]\d{4}$"
_MIDNIGHT = r"[T ]0?0:00(:00(\.0+)?)?$"


def as_day(cells: pa.Array) -> pa.Array:
    """Dates as text, without the midnight that a frame gives them."""
    texts = digits_of(cells)
    if mostly(texts, DAY_NUMBER):
        return pc.coalesce(parse_format(cells, SPREADSHEET).values.cast(pa.string()), texts)
    return pc.replace_substring_regex(texts, _MIDNIGHT, "")


def clock_spelling(cells: pa.Array) -> AsClock | None:
    """What makes clocks of cells such as 9:30, 930, 093000 or a spreadsheet's 0.375, if any."""
    if holds_clocks(cells):
        return trimmed
    if pa.types.is_temporal(cells.type):
        return None
    numbers = day_numbers(cells[:500]).drop_null().to_numpy()
    if not len(numbers) or numbers.min() < 0:
        return None
    if 0 < numbers.max() < 1:
        return _from_fraction
    width = 4 if numbers.max() <= 2400 else 6
    if (numbers % 1).any() or numbers.max() > 240_000 or np.median(numbers) < 10 ** (width - 2):
        return None
    is_sexagesimal = (numbers % 100 < 60) & (numbers // 100 % 100 < 60)
    return partial(_padded, width=width) if is_sexagesimal.all() else None


def as_hour(cells: pa.Array) -> pa.Array:
    """Whole hours as clocks."""
    return pc.binary_join_element_wise(digits_of(cells), "00", ":")


def _padded(cells: pa.Array, width: int) -> pa.Array:
    return pc.utf8_lpad(digits_of(cells), width, "0")


def _from_fraction(cells: pa.Array) -> pa.Array:
    days = day_numbers(cells)
    days = only(days, pc.and_(pc.greater_equal(days, 0), pc.less(days, 0.99999)))
    seconds = pc.round(pc.multiply(days, 86_400)).cast(pa.int32())
    return pc.coalesce(seconds.cast(pa.time32("s")).cast(pa.string()), trimmed(cells))
