"""The header `0,1,2`, which pandas writes for columns without names, and which may be an edge."""

import re
from itertools import pairwise

from tempomatch_loaders.formats.table import SKIPPED

_SMALL = re.compile(r"\d{1,7}")


def numbered_names(rows: list[list[str]], *, spaced: bool) -> list[str] | None:
    """No names, and a skipped index, if the first row numbers the columns and is not data."""
    first, *body = rows
    indexed = first[0] in ("", "Unnamed: 0")
    if not is_numbered(first[indexed:]) or not (indexed or body):
        return None
    if not indexed and _is_like(body, len(first), spaced):
        return None
    return [SKIPPED] * indexed + [""] * (len(first) - indexed)


def is_numbered(row: list[str]) -> bool:
    return len(row) > 1 and all(cell == str(at) for at, cell in enumerate(row))


def _is_like(body: list[list[str]], width: int, spaced: bool) -> bool:
    """Whether 0, 1, 2 would be an ordinary first row above these."""
    full = [row for row in body if len(row) == width]
    if not full or not all(_SMALL.fullmatch(cell) for row in full for cell in row):
        return False
    numbers = [list(map(int, row)) for row in full]
    columns = list(zip(*numbers, strict=True))
    if any(min(own) - at > max(max(own) - min(own), 10) for at, own in enumerate(columns)):
        return False
    if spaced:  # which pandas writes only when it is told to
        return True
    in_order = any(
        all(one <= other for one, other in pairwise([at, *own]))
        for at, own in enumerate(columns)
        if at != 1
    )
    # A longer row is even less likely to count up by chance.
    return 0 in {*columns[0], *columns[1]} and (width == 2 or (width == 3 and in_order))
