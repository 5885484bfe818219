"""Find the header among the first rows of a grid of text, below any titles."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise, starmap

import pyarrow as pa

from tempomatch_core.errors import InputError, LimitError
from tempomatch_core.options.files import FileOptions
from tempomatch_loaders.formats.numbered import is_numbered, numbered_names
from tempomatch_loaders.formats.table import SKIPPED, BadRow, Batch, counted
from tempomatch_loaders.layout.names import is_known, is_pair
from tempomatch_loaders.layout.vocabulary import PEOPLE, words
from tempomatch_loaders.values.dates import CLOCK_ALONE

HEAD_ROWS = 60
MAX_COLUMNS = 16_384
_VALUE = re.compile(r"^[-+.]?\d|\b\d{4}\b|\d:\d\d")
_LISTS = {"list", "features", "feats", "embedding", "embeddings", "vector", "attributes"}

Row = tuple[int, list[str]]


@dataclass(frozen=True)
class Heading:
    """A name for each column, and the place from which on the rows are data.

    A last column that `spills` is a list, whose items take a cell each.
    """

    names: list[str]
    start: int
    notes: tuple[str, ...]
    spills: bool = False


def find_heading(
    title: str,
    head: Sequence[Row],
    options: FileOptions,
    commented: Iterable[list[str]] = (),
    *,
    spaced: bool = False,
) -> Heading:
    """Judge the first rows that are not blank. A header may also stand in a `commented` line."""
    if not head:
        raise InputError(f"{title} is empty: it has no rows.")
    rows = [[cell.strip() for cell in cells] for _, cells in head]
    if max(map(len, rows)) > MAX_COLUMNS:
        raise LimitError(f"{title} has more columns than the limit of {MAX_COLUMNS:,}.")
    if names := numbered_names(rows, spaced=spaced):
        note = "The first row numbers the columns, and is no edge. If it is, put a header above it."
        return Heading(names, head[1][0] if len(head) > 1 else head[0][0] + 1, (note,))
    known = [sum(is_known(cell, options) for cell in row) for row in rows[: _top(rows) + 1]]
    width = _usual_width(rows)
    headers = [at for at, count in enumerate(known) if _is_header(rows, at, width, count)]
    spills = False
    if headers:
        # The first of equals, so that a header that is repeated does not turn rows into titles.
        titles = max(headers, key=lambda at: (len(rows[at]) <= width, known[at], _filled(rows[at])))
        names, start = _aligned(rows[titles], rows[titles + 1 :]), head[titles][0] + 1
        if spills := _spills(names, rows[titles + 1 :], options):
            names = names + [SKIPPED] * (width - len(names))
        if len(head) > titles + 1:  # blank lines would keep the first block from the quick way
            start = head[titles + 1][0]
    else:
        titles = next((at for at in range(len(rows)) if not _is_title(rows, at, width)), 0)
        names, start = _commented_names(commented, width, options), head[titles][0]
    notes: tuple[str, ...] = (
        (f"Left out {counted(titles, 'title row')} above the table.",) if titles else ()
    )
    if is_numbered(rows[0]) and not headers:
        notes += ("The first row is read as an edge. If it numbers the columns, take it out.",)
    return Heading(names, start, notes, spills)


def batch_of(
    rows: Iterable[Row], width: int, columns: Sequence[int], *, exact: bool = False
) -> Batch:
    """Rows of text as columns. Unless `exact`, a row may leave off the cells at its end."""
    places, kept, broken = [], [], []
    for place, cells in rows:
        if len(cells) != width:
            if (exact and len(cells) < width) or not is_blank(cells[width:]):
                reason = f"it has {counted(len(cells), 'cell')}, and the table has {width} columns"
                broken.append(BadRow(place, reason))
                continue
            cells = cells + [""] * (max(columns) + 1 - len(cells))
        places.append(place)
        kept.append(cells)
    arrays = [pa.array([cells[at] for cells in kept], pa.string()) for at in columns]
    return Batch(arrays, places, broken)


def is_blank(cells: list[str]) -> bool:
    return not "".join(cells).strip()


def _filled(row: list[str]) -> int:
    return sum(map(bool, row))


def _has_values(row: list[str]) -> bool:
    return any(map(_VALUE.search, row))


def _is_data(row: list[str]) -> bool:
    return _filled(row) >= 3 and _has_values(row)


def _top(rows: list[list[str]]) -> int:
    """Where the first three rows of data in a row begin."""
    return next(
        (at for at in range(len(rows)) if all(map(_is_data, rows[at : at + 3]))), len(rows) - 1
    )


def _usual_width(rows: list[list[str]]) -> int:
    widths = Counter(len(row) for row in [row for row in rows if _is_data(row)] or rows)
    return widths.most_common(1)[0][0]


def _recurs(rows: list[list[str]], at: int) -> bool:
    """Whether a later row has one of this row's cells, as happens with ids and not with names."""
    cells = set(rows[at]) - {""}
    return any(cells.intersection(row) for row in rows[at + 1 :] if row != rows[at])


def _is_header(rows: list[list[str]], at: int, width: int, known: int) -> bool:
    """A first row of data with a bad time must be reported, so it must not pass for a header."""
    row = rows[at]
    if known >= 3 or (
        at == 0 and not _has_values(row) and any(starmap(is_pair, pairwise(row[:8])))
    ):
        return not (_has_values(row) and _recurs(rows, at))
    if _has_values(row) or _filled(row) < max(2, min(3, width)) or _recurs(rows, at):
        return False
    if width == 2 and not known and not PEOPLE.intersection(words(" ".join(row))):
        # Two names above other names may just as well be a pair that comes once.
        return at == 0 and any(map(_has_values, rows[1:]))
    return known == 2 or (len(row) >= width - 1 and not any(map(_is_data, rows[:at])))


def _is_title(rows: list[list[str]], at: int, width: int) -> bool:
    row = rows[at]
    if _recurs(rows, at) or re.match(r"[-+.]?\d", row[0]):
        return False
    return _filled(row) == 1 or (len(row) != width and not _has_values(row))


def _aligned(names: list[str], body: list[list[str]]) -> list[str]:
    """Add the names that a header leaves out."""
    names = [names[0].lstrip("#% "), *names[1:]]
    if not body or (width := _usual_width(body)) <= len(names):
        return names
    full = [row for row in body if len(row) == width]
    if all(is_blank(row[len(names) :]) for row in full):
        return names + [""] * (width - len(names))
    if width == len(names) + 1 and all(row[0] == str(at + 1) for at, row in enumerate(body)):
        return ["", *names]  # R's row numbers
    clocks = [at for at, cell in enumerate(full[0]) if re.match(CLOCK_ALONE, cell)]
    if width == len(names) + len(clocks):
        for at in clocks:  # a space between date and clock, in a file that spaces separate
            names.insert(at, "")
    return names


def _spills(names: list[str], body: list[list[str]], options: FileOptions) -> bool:
    """Whether the cells beyond the header belong to its last column, and not to a broken one."""
    names = names if names[-1] else names[:-1]
    if len(names) <= 3 or is_known(names[-1], options) or not body:
        return False
    if _LISTS.intersection(words(names[-1])):
        return max(map(len, body)) > len(names)
    tails = [row[len(names) - 1 :] for row in body]
    is_even = len(body) > 1 and {len(tail) for tail in tails} == {len(tails[0])}
    return is_even and len(tails[0]) > 2 and all(_VALUE.match(c) for tail in tails for c in tail)


def _commented_names(commented: Iterable[list[str]], width: int, options: FileOptions) -> list[str]:
    for cells in commented:
        known = sum(is_known(cell, options) for cell in cells)
        if len(cells) == width and known >= min(3, width) and not _has_values(cells):
            return [cell.strip() for cell in cells]
    return [""] * width
