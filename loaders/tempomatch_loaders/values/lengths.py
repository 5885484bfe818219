"""The column of each row's own length: a number of slots, or a duration."""

from datetime import timedelta
from typing import Any

import pandas as pd
import pyarrow as pa

from tempomatch_core.options.values import as_slot_count, as_text_or_number
from tempomatch_loaders.formats.table import Table
from tempomatch_loaders.layout.vocabulary import UNITS, words
from tempomatch_loaders.values.times import holds_numbers


class Lengths:
    """Gives each length as the text that an option would take: 3, or 90m."""

    def __init__(self, table: Table, column: int) -> None:
        units = UNITS.intersection(words(table.names[column]))
        self.notes = [
            f"The numbers in {table.label(column)} count slots, whatever its name says. "
            "For durations, write each with its unit, as in 90m."
        ] * bool(units and holds_numbers(table.sample[column]))

    def parse(self, cells: pa.Array) -> pa.Array:
        coded = cells.dictionary_encode()
        texts = [length_text(cell) for cell in coded.dictionary.to_pylist()]
        return pa.array(texts, pa.string()).take(coded.indices)

    def explain(self, cell: pa.Array) -> str:
        """Why a cell cannot be read."""
        return "is neither a whole number of slots above 0 nor a duration such as 90m or 1:30"


def length_text(cell: Any) -> str | None:
    """One length as an option would take it, or None if it is none."""
    try:
        return str(as_text_or_number(as_slot_count(_clock_length(cell) or cell)))
    except (ValueError, OverflowError):
        return None


def _clock_length(cell: Any) -> timedelta | None:
    """A length as spreadsheets and pandas write it: 1:30, 01:30:00 or 0 days 01:30:00."""
    if not isinstance(cell, str) or ":" not in cell:
        return None
    return pd.Timedelta(cell.strip() + ":00" * (cell.count(":") == 1)).to_pytimedelta()
