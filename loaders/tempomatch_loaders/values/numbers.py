"""Numbers, with a decimal point or a decimal comma."""

from functools import partial

import pyarrow as pa
import pyarrow.compute as pc

from tempomatch_core.errors import named, setting
from tempomatch_core.options.files import FileOptions
from tempomatch_core.time.kinds import TICKS_PER_SECOND
from tempomatch_loaders.formats.table import Table
from tempomatch_loaders.values.cells import choose, extremes_of, is_number, only, trimmed, try_cast

_GAPS = " '\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{RIGHT SINGLE QUOTATION MARK}"
_TICKS = 2.0**63
_READINGS = {".": "a decimal point", ",": "a decimal comma"}


def _separators(mark: str) -> str:
    """What may stand between thousands."""
    return f"[{',' if mark == '.' else '.'}{_GAPS}]"


def _pattern(mark: str) -> str:
    whole = rf"(\d+|[1-9]\d{{0,2}}({_separators(mark)}\d{{3}})+)"
    return rf"^[-+]?({whole}([{mark}]\d*)?|[{mark}]\d+)([eE][-+]?\d+)?$"


NUMBER = f"{_pattern('.')}|{_pattern(',')}"


class Numbers:
    """Parses one column. The decimal mark is settled when the first cell needs it.

    A number whose magnitude reaches `limit` cannot be read.
    """

    def __init__(
        self, table: Table, column: int, options: FileOptions, limit: float = _TICKS
    ) -> None:
        self._limit = limit
        self._table, self._column = table, column
        self._mark: str | None = options.decimal
        self.notes: list[str] = []
        self.complaint = "is not a number"

    def parse(self, cells: pa.Array) -> pa.Array:
        """The cells as int64 or float64."""
        if is_number(cells):
            return _in_range(cells, self._limit)
        if pa.types.is_duration(cells.type):
            return seconds_of(cells)
        cells = cells.cast(pa.string())
        if (whole := try_cast(cells, pa.int64())) is not None:
            return whole
        self._mark = self._mark or self._settle(cells)
        if self._mark == "." and (numbers := _plain_floats(cells, self._limit)) is not None:
            return numbers
        return parse_numbers(cells, self._mark or ".", self._limit)

    def explain(self, cell: pa.Array) -> str:
        """Why a cell cannot be read."""
        if pc.match_substring_regex(trimmed(cell), NUMBER).true_count:
            return (
                f"is too large, or has another decimal mark than the rest (see {named('decimal')})"
            )
        return self.complaint

    def _settle(self, cells: pa.Array) -> str | None:
        # Semicolons go with decimal commas, so there 1.234 may well be a thousand and more.
        doubtful = "[.,]" if self._table.delimiter == ";" else r",|\..*\."
        if not pc.match_substring_regex(cells, doubtful).true_count:
            return "." if pc.match_substring(cells, ".").true_count else None
        marks = {f"{name} ({setting(decimal=mark)})": mark for mark, name in _READINGS.items()}
        readings = {
            name: partial(parse_numbers, mark=mark, limit=self._limit)
            for name, mark in marks.items()
        }
        mark = marks[choose(self._table, [self._column], readings)]
        if mark == ",":
            self.notes.append(f"Numbers in {self._table.label(self._column)} have decimal commas.")
        return mark


def parse_numbers(cells: pa.Array, mark: str, limit: float = _TICKS) -> pa.Array:
    """Cells whose decimal mark is `mark`, as int64 where none has a fraction, or else float64."""
    cells = pc.replace_substring(trimmed(cells), "\N{MINUS SIGN}", "-")
    cells = only(cells, pc.match_substring_regex(cells, _pattern(mark)))
    cells = pc.replace_substring_regex(cells, rf"^\+|{_separators(mark)}", "")
    cells = pc.replace_substring(cells, ",", ".")
    # A cell that is out of range must not turn the others into floats, which would round them.
    cells = only(cells, _in_range(numbers := cells.cast(pa.float64()), limit).is_valid())
    whole = try_cast(cells, pa.int64())
    return _in_range(numbers, limit) if whole is None else whole


def seconds_of(durations: pa.Array) -> pa.Array:
    """Durations in seconds, as int64 where all are whole."""
    if (whole := try_cast(durations, pa.duration("s"))) is not None:
        return whole.cast(pa.int64())
    ticks = durations.cast(pa.int64()).cast(pa.float64(), safe=False)
    return pc.divide(ticks, TICKS_PER_SECOND[durations.type.unit])


def _plain_floats(texts: pa.Array, limit: float) -> pa.Array | None:
    """The quick way, for cells that are all numbers, unless they may be meant as integers."""
    numbers = try_cast(texts, pa.float64())
    if numbers is None or _in_range(numbers, limit).null_count:
        return None
    return numbers if "." in texts[0].as_py() or not pc.floor(numbers).equals(numbers) else None


def _in_range(numbers: pa.Array, limit: float) -> pa.Array:
    if pa.types.is_integer(numbers.type) or all(abs(end) < limit for end in extremes_of(numbers)):
        return numbers
    return only(numbers, pc.less(pc.abs(numbers), limit))
