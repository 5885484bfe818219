"""The column of times: numbers, dates, or date-times with or without an offset."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import pyarrow as pa
import pyarrow.compute as pc

from tempomatch_core.errors import named, setting
from tempomatch_core.options.files import FileOptions
from tempomatch_loaders.formats.table import Table
from tempomatch_loaders.values.cells import (
    choose,
    is_number,
    is_text,
    mostly,
    only,
    trimmed,
    try_cast,
)
from tempomatch_loaders.values.coded_dates import coded_format
from tempomatch_loaders.values.dates import (
    ISO,
    SPELLINGS,
    Moments,
    Spelling,
    holds_clocks,
    parse_format,
    strict_iso,
)
from tempomatch_loaders.values.numbers import NUMBER, Numbers

_OFFSET = r"\d:\d\d[\d.,: ]*(?i:gmt|utc)?(?P<zone>[-+]\d\d(?::?\d\d)?)"
_UTC = {"utc", "etc/utc", "z", "gmt", "+00", "+0000", "+00:00", "-0000", "-00:00"}


def holds_numbers(cells: pa.Array) -> bool:
    if not is_text(cells) or cells.null_count == len(cells):
        return is_number(cells)
    return try_cast(cells[:500], pa.float64()) is not None or mostly(cells, NUMBER)


def holds_dates(cells: pa.Array, options: FileOptions) -> bool:
    """Whether the cells are mostly dates or date-times."""
    if _is_calendar(cells):
        return True
    if options.time_format:
        return 2 * parse_format(cells[:100], options.time_format).values.null_count < len(
            cells[:100]
        )
    return is_text(cells) and not holds_numbers(cells) and bool(_spellings(cells))


def holds_times(cells: pa.Array, options: FileOptions) -> bool:
    return pa.types.is_duration(cells.type) or holds_numbers(cells) or holds_dates(cells, options)


def with_and_without_format(options: FileOptions) -> Iterator[FileOptions]:
    """A time format may be that of a date and a clock together, and then fits neither column."""
    yield options
    if options.time_format:
        yield options.model_copy(update={"time_format": None})


def time_parser(
    table: Table, column: int, options: FileOptions, alike: Sequence[int] = ()
) -> "Numbers | Dates":
    """The parser that the top of a column calls for. Columns `alike` write dates in its order."""
    cells = table.sample[column].drop_null()
    if _is_calendar(cells) or options.time_format or holds_dates(cells, options):
        return Dates(table, column, options, alike)
    numbers = Numbers(table, column, options)
    if holds_clocks(cells):
        numbers.complaint = "is a time of day, and no column has its date"
    elif not holds_numbers(cells):
        numbers.complaint = (
            f"is neither a number nor a date in a known form (give its {named('time_format')})"
        )
    else:
        time_format, notes = coded_format(table, column, options)
        if time_format:
            dates = Dates(table, column, options.model_copy(update={"time_format": time_format}))
            dates.notes += notes
            return dates
        numbers.notes += notes or _doubts(trimmed(cells[:500]), table, options)
    return numbers


class Dates:
    """Parses one column of dates or date-times.

    If it is `zoned`, they are instants in UTC. A time without an offset is then read in
    --timezone if that was given, and is otherwise a bad cell, since no zone can be assumed.
    `zone` is the zone or the first offset that the times are written in, other than UTC.
    """

    def __init__(
        self, table: Table, column: int, options: FileOptions, alike: Sequence[int] = ()
    ) -> None:
        self.notes: list[str] = []
        self._format = options.time_format
        self._zone = options.timezone if "timezone" in options.model_fields_set else None
        self._read = self._reader(table, column, alike)
        top = self._moments(table.sample[column])
        self.whole_days = pa.types.is_date(top.values.type)
        self.zoned = 2 * int(top.zoned.sum()) > len(top.values) - top.values.null_count
        if _is_calendar(table.sample[column]):
            self.zoned = getattr(table.sample[column].type, "tz", None) is not None
        elif self._zone and not self.zoned:
            self.zoned = any(self._moments(cells).zoned.any() for cells in table.cells(column))
        self.zone = _zone_of(table.sample[column]) if self.zoned else None

    def parse(self, cells: pa.Array) -> pa.Array:
        """The cells as dates, or as timestamps without a zone."""
        moments = self._moments(cells)
        values, alike = moments.values, moments.zoned == self.zoned
        if self.zoned and pa.types.is_date(values.type):
            values = values.cast(pa.timestamp("us"))
        if alike.all():
            return values
        if not (self.zoned and self._zone):
            return only(values, alike)
        local = values.to_pandas().dt.tz_localize(self._zone, ambiguous="NaT", nonexistent="NaT")
        return pc.if_else(alike, values, pa.array(local.dt.tz_convert(None), values.type))

    def explain(self, cell: pa.Array) -> str:
        """Why a cell cannot be read."""
        if self._moments(cell).values.null_count:
            if self._format:
                return f"does not fit {named('time_format')} {self._format!r}"
            return (
                f"is not a date that exists, written like the others (see {named('time_format')})"
            )
        if self._zone:
            return f"happens twice or never in {self._zone}, where clocks change; add its offset"
        has = (
            "no offset, and other times have one" if self.zoned else "an offset, unlike the others"
        )
        return f"has {has} ({named('timezone')} gives the zone of those without)"

    def _moments(self, cells: pa.Array) -> Moments:
        return (
            Moments.of(cells)
            if _is_calendar(cells)
            else self._read(cells if self._format else cells.cast(pa.string()))
        )

    def _reader(
        self, table: Table, column: int, alike: Sequence[int]
    ) -> Callable[[pa.Array], Moments]:
        if self._format:
            return partial(parse_format, time_format=self._format)
        cells = table.sample[column].drop_null()
        spellings = _spellings(cells) if is_text(cells) else [ISO]
        if not spellings[0].order:
            return spellings[0].parse
        texts = trimmed(cells)
        example = texts.filter(pc.match_substring_regex(texts, spellings[0].pattern))[0].as_py()
        by_name = {
            f"{spelling.order} ({setting(time_format=spelling.time_format(example))})": spelling
            for spelling in spellings
        }
        readings = {name: partial(_values, spelling) for name, spelling in by_name.items()}
        others = [at for at in alike if at != column and is_text(table.sample[at])]
        chosen = by_name[choose(table, [column, *others], readings)]
        self.notes.append(f"Dates in {table.label(column)} have {chosen.order}.")
        return chosen.parse


def _doubts(texts: pa.Array, table: Table, options: FileOptions) -> Iterator[str]:
    """What a spreadsheet may have done to times that are read as numbers."""

    def all_are(pattern: str) -> bool:
        return pc.match_substring_regex(texts, pattern).false_count == 0

    if mostly(texts, r"^\d[.,]\d{1,5}E\+(09|1\d)$"):
        yield f"Times such as {texts[0]} look rounded by a spreadsheet, and may have lost digits."
    elif not options.decimal and table.delimiter != ";":
        grouped = all_are(r"^(\d{1,3}|[1-9]\d{0,2}\.\d{3})$")
        if grouped and not all_are(r"\.") and not all_are(r"^\d+$"):
            yield (
                "A point in a time is read as a decimal point "
                f"({setting(decimal=',')} says otherwise)."
            )


def _zone_of(cells: pa.Array) -> str | None:
    zones = [getattr(cells.type, "tz", None)]
    if is_text(cells):
        zones = pc.extract_regex(cells, _OFFSET).flatten()[0].unique().to_pylist()
    return next((zone for zone in zones if zone and zone.casefold() not in _UTC), None)


def _values(spelling: Spelling, cells: pa.Array) -> pa.Array:
    return spelling.parse(cells).values


def _is_calendar(cells: pa.Array) -> bool:
    return pa.types.is_timestamp(cells.type) or pa.types.is_date(cells.type)


def _spellings(cells: pa.Array) -> list[Spelling]:
    """The spellings that the cells could have. Several are left only if they differ in order."""
    if not mostly(cells, r"\d.{3,}\d"):
        return [ISO] if len(cells) and cells.null_count == len(cells) else []
    if (len(cells) and strict_iso(cells[:500]) is not None) or mostly(cells, ISO.pattern):
        return [ISO]
    return [spelling for spelling in SPELLINGS if mostly(cells, spelling.pattern)]
