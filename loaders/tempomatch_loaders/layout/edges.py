"""Which column is what: by the flags, else by the names, else by the values."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import TypeVar

import numpy as np
import pyarrow.compute as pc

from tempomatch_core.errors import InputError, named, setting
from tempomatch_core.options.files import FileOptions
from tempomatch_core.options.rows import COUNT
from tempomatch_loaders.formats.delimited import KONECT
from tempomatch_loaders.formats.table import Table, counted
from tempomatch_loaders.layout.names import (
    COORDINATES,
    DURATIONS,
    ENDS,
    MEASURES,
    SKIPPED,
    named_columns,
    named_pairs,
    time_column,
)
from tempomatch_loaders.values.cells import mostly, trimmed
from tempomatch_loaders.values.numbers import parse_numbers
from tempomatch_loaders.values.times import holds_dates, holds_numbers, holds_times

_EDGE = ("source", "target", "time")
_EXTRAS = ("weight", "request", "length")
# Seconds from 1973 to 2286, or their milli-, micro- or nanoseconds.
_EPOCH = r"^[1-9]\d{8,9}(\d{3}){0,3}([.,]\d+)?$"
_MOST_COLUMNS = 30

_Item = TypeVar("_Item")


@dataclass(frozen=True)
class Layout:
    """The column of each role, and sentences that say so."""

    source: int
    target: int
    time: int | None = None
    end: int | None = None
    duration: int | None = None
    weight: int | None = None
    request: int | None = None
    length: int | None = None
    notes: tuple[str, ...] = ()
    unused_end: int | None = None


def find_layout(table: Table, options: FileOptions, *, wishes: bool = False) -> Layout:
    """The one plausible layout. Where there are several, the error names them.

    With `wishes`, a table may have no time.
    """
    roles = _given(table, options)
    by = "as given"
    if not roles.keys() >= set(_EDGE):
        by = "by their names"
        _add_named(table, options, roles)
    if wishes and "time" not in roles and _has_no_time(table, options, roles):
        roles = _filled(roles, _free(table, roles))
        if lacking := [role for role in ("source", "target") if role not in roles]:
            raise _missing(table, lacking)
    elif not roles.keys() >= set(_EDGE):
        by = f"by their values; {named('columns')} says otherwise"
        roles |= _konect(table, roles) or _by_values(table, options, roles)
    order = [role for role in (*_EDGE, "end", "duration", *_EXTRAS) if role in roles]
    notes = [f"Columns ({by}): {', '.join(f'{r} is {table.label(roles[r])}' for r in order)}."]
    if "time" in roles and not roles.keys() & {"end", "duration"}:
        for option, names in (("end_time", ENDS), ("duration", DURATIONS)):
            notes += [
                "Each row is one moment. "
                f"For intervals, give {setting(**{option: _argument(table, at)})}."
                for at in named_columns(table, names)
                if at not in roles.values()
            ]
    return Layout(**roles, notes=tuple(notes))


def _given(table: Table, options: FileOptions) -> dict[str, int]:
    roles: dict[str, int] = {}
    for name in (*_EDGE, "end", "end_time", "duration") if options.columns else ():
        for at in named_columns(table, [name]):
            if roles.setdefault(role := name.removesuffix("_time"), at) != at:
                raise InputError(
                    f"{named('columns')} has {role} more than once. Write - to skip a column."
                )
    for name in (*_EDGE, "end_time", "duration"):
        if (column := getattr(options, name)) is not None:
            roles[name.removesuffix("_time")] = table.index(column, name)
    for name in _EXTRAS:
        column = getattr(options, name)
        counts_rows = name == "weight" and column == COUNT and not named_columns(table, [COUNT])
        if column is not None and not counts_rows:
            roles[name] = table.index(column, name)
    if {"end", "duration"} <= roles.keys():
        raise InputError("An interval has an end or a duration, not both.")
    # One column may be a row's length and its weight, or its target and its request.
    for one, other in pairwise(
        sorted(roles.keys() - _EXTRAS, key=lambda role: (roles[role], role))
    ):
        if roles[one] == roles[other]:
            raise InputError(f"{one} and {other} cannot both be {table.label(roles[one])}.")
    return roles


def _free(table: Table, roles: dict[str, int]) -> list[int]:
    return [
        at for at, name in enumerate(table.names) if name != SKIPPED and at not in roles.values()
    ]


def _has_no_time(table: Table, options: FileOptions, roles: dict[str, int]) -> bool:
    """Whether no column is left that could be the time. Beside a calendar, it must hold dates."""
    free = _free(table, roles)
    if roles.keys() & {"end", "duration"}:
        return False
    if table.headed and options.given("availability", "busy"):
        return not any(holds_dates(table.sample[at], options) for at in free)
    spare = free[len({"source", "target"} - roles.keys()) :]
    measures = named_columns(table, MEASURES | DURATIONS)
    return not spare or not _likely_times(table, options, [at for at in free if at not in measures])


def _add_named(table: Table, options: FileOptions, roles: dict[str, int]) -> None:
    ends = [roles[role] for role in ("source", "target") if role in roles]
    if len(ends) < 2:
        pairs = [
            pair
            for pair in named_pairs(table, _free(table, roles) + ends)
            if set(ends) <= set(pair)
        ]
        plain = options.model_copy(update={"time_format": None})
        if len(pairs) > 1 or (pairs and table.names[pairs[0][0]] != "source"):
            pairs = [pair for pair in pairs if not holds_dates(table.sample[pair[0]], plain)]
        if len(pairs) > 1:
            raise _undecided(table, [_filled(roles, pair) for pair in pairs])
        if pairs:
            roles |= _filled(roles, pairs[0])
    if "time" not in roles and (time := time_column(table, options, roles.values())) is not None:
        roles["time"] = time


def _filled(roles: dict[str, int], pair: Sequence[int]) -> dict[str, int]:
    """`roles` with the columns of `pair` as those of source and target that it lacks."""
    missing = [role for role in ("source", "target") if role not in roles]
    return roles | dict(zip(missing, (at for at in pair if at not in roles.values()), strict=False))


def _konect(table: Table, roles: dict[str, int]) -> dict[str, int]:
    """KONECT's files hold source, target, weight and time."""
    if (mark := KONECT.match(table.preamble)) is None or roles:
        return {}
    if len(table.names) < 4:
        raise InputError(
            f"{table.title} is a KONECT network without times, which would be in column 4. "
            f"If column 3 is a time and no weight, give {setting(columns='source,target,time')}."
        )
    if mark[1] == "bip":
        raise InputError(
            f"{table.title} is a bipartite KONECT network, in which 1 on the left and 1 on the "
            "right are two vertices. Give the sides different ids, and then, or if they have "
            f"them already, {setting(columns='source,target,-,time')}."
        )
    return {"source": 0, "target": 1, "time": 3}


def _by_values(table: Table, options: FileOptions, roles: dict[str, int]) -> dict[str, int]:
    axes = named_columns(table, COORDINATES)
    if len(axes) >= 2 and len(table.names) > len(_EDGE) and not {"source", "target"} & set(roles):
        raise InputError(
            f"{table.title} seems to hold positions. "
            f"Give {named('radius')} to link those that are near "
            f"each other, or name the {named('source')} and the {named('target')}."
        )
    measures = named_columns(table, MEASURES | DURATIONS)
    free = [at for at in _free(table, roles) if at not in measures][:_MOST_COLUMNS]
    if free and len(table.sample[0]):
        free = [at for at in free if pc.not_equal(trimmed(table.sample[at]), "").true_count]
    needed = [role for role in _EDGE if role not in roles]
    if len(free) > len(needed) and _counts_rows(table, free[0]):
        free = free[1:]
    times = [roles["time"]] if "time" in roles else _likely_times(table, options, free)
    if len(free) < len(needed) or not times:
        raise _missing(
            table, [role for role in needed if (role == "time") != bool(times)] or needed
        )
    values = _Values(table)
    readings = [
        _filled(roles | {"time": time}, pair)
        for time in times
        for pair in values.pairs([at for at in free if at != time], roles, settled=len(times) == 1)
    ]
    readings = values.likeliest(readings)
    if len(readings) > 1:
        raise _undecided(table, readings)
    return readings[0]


def _counts_rows(table: Table, column: int) -> bool:
    """Whether a column is the index that a DataFrame was saved with."""
    if not table.headed or table.names[column] not in ("", "Unnamed: 0", "index"):
        return False
    return pc.count_distinct(table.sample[column]).as_py() == len(table.sample[column])


def _likely_times(table: Table, options: FileOptions, free: list[int]) -> list[int]:
    sample = table.sample
    if dates := [at for at in free if holds_dates(sample[at], options)]:
        return dates
    numbers = [at for at in free if holds_times(sample[at], options)]
    epochs = [at for at in numbers if mostly(sample[at], _EPOCH)]
    return epochs if len(epochs) == 1 else numbers


def _preferred(items: list[_Item], test: Callable[[_Item], object]) -> list[_Item]:
    return [item for item in items if test(item)] or items


class _Values:
    """What the first rows say about a reading."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._texts = cache(lambda at: trimmed(table.sample[at]))
        self._distinct = cache(lambda at: set(self._texts(at).unique().to_pylist()))

    def pairs(self, free: list[int], roles: dict[str, int], settled: bool) -> list[Sequence[int]]:
        """The columns that could be the ids. Without a header, extra columns come after them."""
        if "source" in roles and "target" in roles:
            return [()]
        if "source" in roles or "target" in roles:
            return [(at,) for at in (free if self._table.headed else free[:1])]
        if not self._table.headed and (not settled or self._alike(free[0], free[1])):
            return [free[:2]]
        return list(pairwise(free))

    def likeliest(self, readings: list[dict[str, int]]) -> list[dict[str, int]]:
        """Leave out the readings that others clearly beat."""
        readings = _preferred(readings, lambda r: not r["source"] < r["time"] < r["target"])
        readings = _preferred(readings, lambda r: self._alike(r["source"], r["target"]))
        if len(readings) > 1:
            best = max(map(self._overlap, readings))
            readings = _preferred(readings, lambda r: 3 * self._overlap(r) >= best)
        if len(readings) > 1 and min(map(self._loops, readings)) == 0:
            readings = _preferred(readings, lambda r: self._loops(r) < 5)
        readings = _preferred(readings, lambda r: len(self._distinct(r["time"])) > 1)
        # A first column in order proves nothing, since edge lists are often sorted by source.
        ordered = [reading for reading in readings if self._in_order(reading["time"])]
        return ordered if len(ordered) == 1 and ordered[0]["time"] > 0 else readings

    def _alike(self, one: int, other: int) -> bool:
        """Whether two columns are both text or both whole numbers."""
        cells = [self._texts(at) for at in (one, other)]
        fractions = any(mostly(column, r"^-?\d*[.,]\d*[1-9]0*$") for column in cells)
        return not fractions and holds_numbers(cells[0]) == holds_numbers(cells[1])

    def _overlap(self, reading: dict[str, int]) -> float:
        """The share of ids that are in both columns."""
        one, other = self._distinct(reading["source"]), self._distinct(reading["target"])
        return len(one & other) / max(len(one | other), 1)

    def _loops(self, reading: dict[str, int]) -> int:
        return pc.equal(self._texts(reading["source"]), self._texts(reading["target"])).true_count

    def _in_order(self, column: int) -> bool:
        numbers = parse_numbers(self._texts(column), ".").drop_null().to_numpy()
        steps = np.diff(numbers)
        return len(numbers) >= 5 and bool((steps >= 0).all() or (steps <= 0).all())


def _missing(table: Table, roles: list[str]) -> InputError:
    if table.headed:
        has = f"Its columns are: {', '.join(table.names[:_MOST_COLUMNS])}."
        way_out = f"Say which to read with {' and '.join(map(named, roles))}"
    else:
        has = f"It has {counted(len(table.names), 'column')} and no header."
        way_out = f"Lay them out with {named('columns')}"
    if len(table.names) < len(_EDGE):
        way_out = "A timed edge needs three"
        way_out += (
            "" if table.typed else f"; if cells were not told apart, give the {named('delimiter')}"
        )
    elif "time" in roles:
        way_out += f", and give the {named('time_format')} if times are written in an unusual way"
    lacks = " and ".join(roles)
    return InputError(f"{table.title} has no column to read as {lacks}. {has} {way_out}.")


def _undecided(table: Table, readings: list[dict[str, int]]) -> InputError:
    differing = [role for role in _EDGE if len({reading.get(role) for reading in readings}) > 1]

    def flags(reading: dict[str, int]) -> str:
        if table.headed:
            return setting(**{role: _argument(table, reading[role]) for role in differing})
        role_of = {at: role for role, at in reading.items()}
        return setting(columns=",".join(role_of.get(at, SKIPPED) for at in range(max(role_of) + 1)))

    what = "the time" if "time" in differing else "a vertex"
    return InputError(
        f"{table.title}: it is not clear which column is {what}. "
        f"Give {' or '.join(map(flags, readings[:4]))}."
    )


def _argument(table: Table, column: int) -> str:
    name = table.names[column]
    return name if name and table.names.count(name) == 1 else str(column + 1)
