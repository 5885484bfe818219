"""What the first rows say about columns whose names do not tell their roles."""

import re
from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise, permutations
from typing import TypeVar

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tempomatch_core.arrays import Array
from tempomatch_core.options.files import FileOptions
from tempomatch_loaders.formats.table import Table
from tempomatch_loaders.layout.names import is_anonymous
from tempomatch_loaders.layout.vocabulary import (
    ACTORS,
    LABELS,
    NOT_WHEN,
    PERIODS,
    QUANTITIES,
    ROW_WORDS,
    THINGS,
    UNITS,
    VERTICES,
    words,
)
from tempomatch_loaders.values.cells import mostly, trimmed, try_cast
from tempomatch_loaders.values.coded_dates import compact_format
from tempomatch_loaders.values.marks import MISSING, without
from tempomatch_loaders.values.numbers import parse_numbers
from tempomatch_loaders.values.times import (
    holds_dates,
    holds_numbers,
    holds_times,
    with_and_without_format,
)

Roles = dict[str, int]

# Seconds from 1973 to 2286, or their milli-, micro- or nanoseconds.
_EPOCH = r"^[1-9]\d{8,9}(\d{3}){0,3}([.,]\d+)?$"
_OF_TIME = re.compile(r"time$|stamp|^zeit|zeit$|^(tm|dt|tt)$")
# With fewer rows, an order or a pattern may well be chance.
_FEW, _SEVERAL = 5, 8

_Item = TypeVar("_Item")


class Evidence:
    """Judges columns, and readings: the columns of a source, a target and perhaps a time."""

    def __init__(self, table: Table, options: FileOptions) -> None:
        self._table, self._options = table, options
        # No cache refers to self, since a cycle would keep the file's bytes in memory.
        self._texts = texts = cache(lambda at: trimmed(without(table.sample[at], MISSING)))
        self._distinct = cache(lambda at: set(texts(at).unique().drop_null().to_pylist()))
        self._numbers = cache(lambda at: _numbers_in(texts(at)))

    def is_empty(self, column: int) -> bool:
        cells = self._table.sample[column]
        return bool(len(cells)) and not pc.not_equal(trimmed(cells), "").true_count

    def is_running(self, column: int) -> bool:
        """Whether a column numbers the rows. One that is called an index need only not repeat."""
        name, rows = self._table.names[column], len(self._table.sample[column])
        if self._table.headed and name in ("", "Unnamed: 0", "index"):
            return len(self._distinct(column)) == rows
        numbers = self._numbers(column)
        enough = 3 if self.is_called(column, LABELS) else _FEW
        return len(numbers) == rows >= enough and bool((np.diff(numbers) == 1).all())

    def is_called(self, column: int, names: frozenset[str]) -> bool:
        return not names.isdisjoint(words(self._table.names[column]))

    def moments(self, columns: Sequence[int], *, all_epochs: bool) -> list[int]:
        """The columns of dates, or else the one of epochs. Two such may be phone numbers."""
        sample = self._table.sample
        for options in with_and_without_format(self._options):
            if dates := [at for at in columns if holds_dates(sample[at], options)]:
                return dates
        epochs = [
            at
            for at in self.numbers(columns)
            if mostly(sample[at], _EPOCH) or compact_format(sample[at])
        ]
        return epochs if all_epochs or len(epochs) == 1 else []

    def periods(self, columns: Sequence[int]) -> list[int]:
        """The columns of numbers that are called year, wave, round or the like."""
        return [
            at
            for at in columns
            if any(w in PERIODS or _OF_TIME.search(w) for w in words(self._table.names[at]))
            and not self.is_called(at, NOT_WHEN | (VERTICES - {"id"}))
            and (holds_times(cells := self._table.sample[at], self._options) or not len(cells))
        ]

    def numbers(self, columns: Sequence[int]) -> list[int]:
        """The columns of numbers whose names do not say that they count or label something."""
        return [
            at
            for at in columns
            if not self.is_called(at, QUANTITIES | LABELS | NOT_WHEN)
            and holds_times(self._table.sample[at], self._options)
        ]

    def bears_out(self, reading: Roles, *, is_paired: bool) -> bool:
        """Whether plain numbers behave as a time does. A name that says otherwise asks for more."""
        time = reading["time"]
        numbers = self._numbers(time)
        if is_anonymous(self._table.names[time]):
            is_short = len(numbers) < _SEVERAL
            if self.is_running(time) and (self._table.headed or not is_short):
                return False
            # The values of a matrix are more often weights, so there a few rows suffice.
            return (is_short and not self._table.roles) or not (len(numbers) and self._weighs(time))
        if not len(numbers) or self.is_running(time):
            return not len(numbers)
        if not (is_paired or time > reading["target"] or self._overlap(reading) >= 0.3):
            return False
        are_years = 1900 <= numbers.min() <= numbers.max() <= 2100
        rises = len(numbers) >= _FEW and len(self._distinct(time)) > 2
        return bool(are_years or (rises and (np.diff(numbers) >= 0).all()))

    def lacking_end(self, reading: Roles) -> str | None:
        """The role that a mere label would fill, beside a column that is called by the other."""
        for role, other in permutations(("source", "target")):
            own = set(words(self._table.names[reading[role]]))
            is_label = bool(own) and own <= LABELS and not self._overlap(reading)
            if is_label and (name := self._table.names[reading[other]].casefold()) in (role, other):
                return "source" if name == "target" else "target"
        return None

    def pairs(self, free: list[int], roles: Roles, settled: bool) -> list[Sequence[int]]:
        """The columns that could be the ids. Without a header, extra columns come after them."""
        lacking = len({"source", "target"} - roles.keys())
        if not lacking:
            return [()]
        for is_no_id in (self._is_row_number, self._is_quantity):
            if len(rest := [at for at in free if not is_no_id(at)]) >= lacking:
                # Where every source comes once, they may well be numbered in order.
                is_source = free[0] not in rest and self._are_ids(free)
                free = free if is_source and not self._are_ids(rest) else rest
        if lacking == 1:
            return [(at,) for at in (free if self._table.headed else free[:1])]
        if len(free) > 1 and not self._table.headed and (not settled or self._alike(*free[:2])):
            return [free[:2]]
        return list(pairwise(free))

    def likeliest(self, readings: list[Roles]) -> list[Roles]:
        """Leave out the readings that others clearly beat."""
        if len(readings) < 2:
            return readings
        readings = _preferred(readings, lambda r: not r["source"] < r.get("time", -1) < r["target"])
        readings = _preferred(
            readings,
            lambda r: self.is_called(r["source"], ACTORS) and self.is_called(r["target"], THINGS),
        )
        readings = _preferred(readings, lambda r: self._alike(r["source"], r["target"]))
        if len(readings) > 1:
            best = max(map(self._overlap, readings))
            readings = _preferred(readings, lambda r: 3 * self._overlap(r) >= best)
        if len(readings) > 1 and min(map(self._loops, readings)) == 0:
            readings = _preferred(readings, lambda r: self._loops(r) < 5)
        if "time" not in readings[0]:
            return readings
        readings = _preferred(readings, lambda r: len(self._distinct(r["time"])) > 1)
        ordered = [reading for reading in readings if self._in_order(reading["time"])]
        if len(ordered) != 1 or self.is_running(ordered[0]["time"]):
            return readings
        # An order before the ids proves nothing, since edge lists are often sorted by source.
        is_source = any(reading["source"] == ordered[0]["time"] for reading in readings)
        return readings if is_source or ordered[0]["time"] == 0 else ordered

    def _weighs(self, column: int) -> bool:
        """Whether a column is spread as counts, signs or shares are."""
        numbers = self._numbers(column)
        if (numbers == 1).all():
            return True
        if (np.diff(numbers) >= 0).all():
            return False
        ones = np.count_nonzero(numbers == 1)
        counts = numbers.min() == 1 and ones > 2 * np.count_nonzero(numbers == numbers.max())
        return bool((counts and 5 * ones >= 2 * len(numbers)) or np.abs(numbers).max() <= 1)

    def _is_row_number(self, column: int) -> bool:
        name = self._table.names[column]
        is_bare = is_anonymous(name) or set(words(name)) <= LABELS | ROW_WORDS
        return is_bare and self.is_running(column)

    def _is_quantity(self, column: int) -> bool:
        parts = set(words(self._table.names[column]))
        return bool(parts) and parts <= (QUANTITIES | UNITS) - {"number"}

    def _are_ids(self, columns: list[int]) -> bool:
        """Whether the first two columns share many of their values."""
        if len(columns) < 2 or not self._alike(*columns[:2]):
            return False
        return self._overlap({"source": columns[0], "target": columns[1]}) >= 0.3

    def _alike(self, one: int, other: int) -> bool:
        """Whether two columns are both text or both whole numbers."""
        cells = [self._texts(at) for at in (one, other)]
        fractions = any(mostly(column, r"^-?\d*[.,]\d*[1-9]0*$") for column in cells)
        return not fractions and holds_numbers(cells[0]) == holds_numbers(cells[1])

    def _overlap(self, reading: Roles) -> float:
        """The share of ids that are in both columns."""
        one, other = self._distinct(reading["source"]), self._distinct(reading["target"])
        return len(one & other) / max(len(one | other), 1)

    def _loops(self, reading: Roles) -> int:
        return pc.equal(self._texts(reading["source"]), self._texts(reading["target"])).true_count

    def _in_order(self, column: int) -> bool:
        steps = np.diff(numbers := self._numbers(column))
        return len(numbers) >= _FEW and bool((steps >= 0).all() or (steps <= 0).all())


def _numbers_in(texts: pa.Array) -> Array:
    if (whole := try_cast(texts, pa.int64())) is not None:
        return whole.drop_null().to_numpy()
    return parse_numbers(texts if holds_numbers(texts) else texts[:0], ".").drop_null().to_numpy()


def _preferred(items: list[_Item], test: Callable[[_Item], object]) -> list[_Item]:
    return [item for item in items if test(item)] or items
