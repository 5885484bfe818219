"""Tell the formats apart by what is in a file, whatever it is called."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TypeAlias

import pandas as pd

from tempomatch_core.errors import InputError, named
from tempomatch_core.options.files import FileOptions
from tempomatch_loaders.formats.container import Content, open_content
from tempomatch_loaders.formats.delimited import delimited_table
from tempomatch_loaders.formats.parquet import MAGIC, Dataset, parquet_table
from tempomatch_loaders.formats.records import is_json, json_table
from tempomatch_loaders.formats.table import Table, counted
from tempomatch_loaders.formats.text import Text
from tempomatch_loaders.formats.typed import frame_table
from tempomatch_loaders.formats.workbook import workbook_table
from tempomatch_loaders.layout.names import SKIPPED

Data: TypeAlias = pd.DataFrame | str | os.PathLike[str]

_UNSUPPORTED = {
    rb"\xd0\xcf\x11\xe0": "is an old or encrypted Excel file. Save it as xlsx or CSV",
    rb"\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a": "is packed with zstd, 7-Zip or RAR. Unpack it first",
    rb"(?i)\s*<(!doctype|html|\?xml)": "is a web page or XML, not a table. Export the rows as CSV",
    rb"%PDF-": "is a PDF document, not a table. Export the rows as CSV",
    rb"version https://git-lfs": "is a Git LFS pointer. Fetch the file itself with git lfs pull",
}


@contextmanager
def open_table(data: Data, options: FileOptions) -> Iterator[Table]:
    """Open a DataFrame, a path, or standard input for "-". --columns renames the columns."""
    if isinstance(data, pd.DataFrame):
        yield renamed(frame_table(data), options.columns)
    elif isinstance(data, str | os.PathLike) and (folder := Dataset.in_folder(data, options)):
        yield renamed(folder.table(), options.columns)
    elif isinstance(data, str | os.PathLike):
        with open_content(os.fspath(data), options) as content:
            yield renamed(_table(content, options), options.columns)
    else:
        raise InputError(
            f"The data must be a path or a pandas DataFrame, not {type(data).__name__}."
        )


def _table(content: Content, options: FileOptions) -> Table:
    for magic, advice in _UNSUPPORTED.items():
        if content.begins(magic):
            raise InputError(f"{content.title} {advice}.")
    if content.begins(MAGIC):
        return parquet_table(content)
    if content.is_workbook:
        return workbook_table(content, options)
    text = Text.of(content, options.encoding)
    return json_table(text) if is_json(text) else delimited_table(text, options)


def renamed(table: Table, layout: str | None) -> Table:
    """The table with the names that --columns gives."""
    if layout is None:
        return table
    names = [name.strip() or SKIPPED for name in layout.split(",")]
    if (spare := len(table.names) - len(names)) < 0:
        raise InputError(
            f"{named('columns')} lays out {len(names)} columns, and {table.title} has "
            f"{counted(len(table.names), 'column')}. If its cells were not told apart, "
            f"give the {named('delimiter')}."
        )
    return replace(table, names=names + [SKIPPED] * spare)
