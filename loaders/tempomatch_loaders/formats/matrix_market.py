"""Matrix Market's coordinate files: a banner, a size line, and then an entry on each line."""

import re
from dataclasses import replace

from tempomatch_core.errors import InputError
from tempomatch_core.options.files import FileOptions
from tempomatch_loaders.formats.delimited import delimited_table
from tempomatch_loaders.formats.table import Table
from tempomatch_loaders.formats.text import Text, lines_of

_BANNER = re.compile(r"(?i)\s*%+ ?MatrixMarket\s+\w+\s+(\w+)")
_SIZE = re.compile(r"[%\s]*(\d{1,18})[\s,]+(\d{1,18})[\s,]+\d+\s*$")


def matrix_market_table(text: Text, options: FileOptions) -> Table | None:
    """The entries. Rows and columns of a matrix that is not square are two kinds of vertex."""
    if (banner := _BANNER.match(text.head)) is None:
        return None
    if banner[1].lower() != "coordinate":
        raise InputError(
            f"{text.content.title} is a dense matrix, which has no times. "
            "Save it in Matrix Market's coordinate format, with the time as each entry's value."
        )
    line, rows, columns = _size(text)
    table = delimited_table(text, options, below=line)
    two_kinds = f"the matrix has {rows:,} rows and {columns:,} columns" if rows != columns else ""
    return replace(table, roles={"source": 0, "target": 1}, two_kinds=two_kinds)


def _size(text: Text) -> tuple[int, int, int]:
    """The size line's number and what it says. Some collections put it in the last comment."""
    commented = None
    for first, _, block in text.blocks():
        for number, line in enumerate(lines_of(block), first):
            size = _SIZE.match(line)
            found = (number, int(size[1]), int(size[2])) if size else None
            if line.lstrip().startswith("%"):
                commented = found
            elif line.strip():
                if (found := commented or found) is None:
                    raise InputError(
                        f"{text.content.title}, line {number}: a Matrix Market file has its "
                        "numbers of rows, columns and entries here. Add that line."
                    )
                return found
    raise InputError(f"{text.content.title} is empty: it has no rows.")
