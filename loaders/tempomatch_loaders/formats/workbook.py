"""Excel workbooks. Their cells become text, since a sheet is laid out as freely as a CSV file."""

import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime, time, timedelta
from itertools import islice
from typing import Any

from tempomatch_core.errors import InputError, named
from tempomatch_core.options.declaration import did_you_mean
from tempomatch_core.options.files import FileOptions
from tempomatch_loaders.formats.container import ChoiceError, Content
from tempomatch_loaders.formats.header import HEAD_ROWS, Row, batch_of, find_heading, is_blank
from tempomatch_loaders.formats.table import Batch, Table, in_groups, listed, shown
from tempomatch_loaders.formats.typed import text_of
from tempomatch_loaders.layout.names import is_known

# How a workbook writes a character that XML cannot hold.
_ESCAPED = re.compile(r"_x([0-9A-Fa-f]{4})_")


def workbook_table(content: Content, options: FileOptions) -> Table | None:
    """The sheet that --sheet names, or else the only one that holds a table."""
    if not content.is_workbook:
        return None
    from openpyxl import load_workbook

    with zipfile.ZipFile(content.file) as archive:
        content.require_within_limit(sum(member.file_size for member in archive.infolist()))
    with _reading(content):
        book = load_workbook(content.file, read_only=True, data_only=True, keep_links=False)
        heads = {sheet.title: list(islice(_rows(sheet), HEAD_ROWS)) for sheet in book.worksheets}
    if not heads:
        raise InputError(f"{content.title} is a workbook with no sheet of cells.")
    name = _sheet(content, heads, options)
    heading = find_heading(content.title, heads[name], options)
    width = max(len(heading.names), *(len(cells) for _, cells in heads[name]))

    def batches(columns: Sequence[int]) -> Iterator[Batch]:
        rows = ((at, cells[:width]) for at, cells in _rows(book[name]) if at >= heading.start)
        groups = in_groups(rows)
        while True:
            with _reading(content):
                group = next(groups, None)
            if group is None:
                return
            yield batch_of(group, width, columns)

    other = "" if options.is_beside else f" ({named('sheet')} says otherwise)"
    chosen = (f"Read the sheet {name!r}{other}.",) if len(heads) > 1 else ()
    return Table(
        title=content.title,
        place="row {}",
        names=heading.names + [""] * (width - len(heading.names)),
        batches=batches,
        typed=False,
        notes=content.notes + chosen + heading.notes,
        sheets=tuple(heads) if len(heads) > 1 else (),
    )


@contextmanager
def _reading(content: Content) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):  # about styles
            yield
    except Exception as error:  # openpyxl lets through whatever its parsers raise
        raise InputError(
            f"{content.title} is not a sound workbook ({error}). Save it again as xlsx or CSV."
        ) from None


def _sheet(content: Content, heads: dict[str, list[Row]], options: FileOptions) -> str:
    if options.sheet is not None and not content.name.endswith(options.sheet):
        for name in heads:
            if name.casefold() == options.sheet.casefold():
                return name
        raise InputError(
            f"{content.title} has no sheet {options.sheet!r}. {did_you_mean(options.sheet, heads)}"
        )
    wide = [name for name, head in heads.items() if any(len(cells) >= 3 for _, cells in head)]
    headed = [
        name
        for name in wide
        if any(sum(is_known(cell, options) for cell in cells) >= 3 for _, cells in heads[name])
    ]
    if len(likely := headed or wide) > 1:
        finding = f"{content.title} has tables in the sheets {listed(map(shown, likely))}"
        raise ChoiceError.among(heads, finding, options)
    return likely[0] if likely else max(heads, key=lambda name: len(heads[name]))


def _rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs state a wrong size, which would cut rows off
    for place, values in enumerate(sheet.iter_rows(values_only=True), 1):
        cells = [_text(value) for value in values]
        if not is_blank(cells):
            yield place, cells


def _text(value: Any) -> str:
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()  # Excel has one type for dates and date-times
    elif isinstance(value, timedelta) and value == timedelta(days=1):
        return "24:00"
    elif isinstance(value, str) and "_x" in value:
        value = _ESCAPED.sub(lambda found: chr(int(found[1], 16)), value)
    return text_of(value) or ""
