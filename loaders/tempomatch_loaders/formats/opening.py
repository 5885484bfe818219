"""Tell the formats apart by what is in a file, whatever it is called."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, TypeAlias

import pandas as pd

from tempomatch_core.errors import InputError, named
from tempomatch_core.options.files import FileOptions
from tempomatch_loaders.formats.arrow import ArrowFrame, arrow_table
from tempomatch_loaders.formats.container import Content, open_content
from tempomatch_loaders.formats.delimited import delimited_table
from tempomatch_loaders.formats.gexf import gexf_table
from tempomatch_loaders.formats.matrix_market import matrix_market_table
from tempomatch_loaders.formats.networks import Network, network_table
from tempomatch_loaders.formats.parquet import Dataset, parquet_table
from tempomatch_loaders.formats.records import json_table
from tempomatch_loaders.formats.table import SKIPPED, Table, counted
from tempomatch_loaders.formats.text import Text
from tempomatch_loaders.formats.timesets import with_timesets
from tempomatch_loaders.formats.typed import frame_table
from tempomatch_loaders.formats.workbook import workbook_table

Data: TypeAlias = pd.DataFrame | ArrowFrame | Network | str | os.PathLike[str]

# What a reader takes, and the reader, which gives None for another format. The first table counts.
# A file is offered as its plain bytes, and then as text.
_FORMATS: tuple[tuple[type, Callable[[Any, FileOptions], Table | None]], ...] = (
    (pd.DataFrame, frame_table),
    (ArrowFrame, arrow_table),
    (Network, network_table),
    (Content, parquet_table),
    (Content, workbook_table),
    (Text, gexf_table),
    (Text, matrix_market_table),
    (Text, json_table),
    (Text, delimited_table),
)
_UNSUPPORTED = {
    rb"\xd0\xcf\x11\xe0": "is an old or encrypted Excel file. Save it as xlsx or CSV",
    rb"\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a": "is packed with zstd, 7-Zip or RAR. Unpack it first",
    rb"%PDF-": "is a PDF document, not a table. Export the rows as CSV",
    rb"version https://git-lfs": "is a Git LFS pointer. Fetch the file itself with git lfs pull",
}
_LONGEST_MESSAGE = 1_500


@contextmanager
def open_table(data: Data, options: FileOptions) -> Iterator[Table]:
    """Open a frame, a graph, a path, or standard input for "-", with the names of `columns`."""
    with _briefly(), _opened(data, options) as table:
        yield with_timesets(renamed(table, options.columns), options)


def renamed(table: Table, layout: str | None) -> Table:
    """The table with the names that the option `columns` gives."""
    if layout is None:
        return table
    names = [name.strip() or SKIPPED for name in layout.split(",")]
    if (spare := len(table.names) - len(names)) < 0:
        raise InputError(
            f"{named('columns')} lays out {len(names)} columns, and {table.title} has "
            f"{counted(len(table.names), 'column')}. If its cells were not told apart, "
            f"give the {named('delimiter')}."
        )
    return replace(table, names=names + [SKIPPED] * spare, roles={}, from_folders=())


@contextmanager
def _opened(data: Data, options: FileOptions) -> Iterator[Table]:
    if not isinstance(data, str | os.PathLike):
        yield _table(data, options) or _refuse(data)
    elif folder := Dataset.in_folder(data, options):
        yield folder.table()
    else:
        with open_content(os.fspath(data), options) as content:
            for magic, advice in _UNSUPPORTED.items():
                if content.begins(magic):
                    raise InputError(f"{content.title} {advice}.")
            table = _table(content, options) or _table(Text.of(content, options.encoding), options)
            assert table is not None, "any text is delimited text"
            yield replace(table, sheets=table.sheets or content.siblings)


def _table(held: object, options: FileOptions) -> Table | None:
    tables = (read(held, options) for takes, read in _FORMATS if isinstance(held, takes))
    return next(filter(None, tables), None)


def _refuse(data: object) -> Table:
    hint = " Collect it first." if hasattr(type(data), "collect") else ""
    raise InputError(
        "The data must be a path, a pandas DataFrame, a frame with the Arrow stream interface "
        f"or a NetworkX graph, not {type(data).__name__}.{hint}"
    )


@contextmanager
def _briefly() -> Iterator[None]:
    """Keep an error within a screen, whatever it quotes. Its place and its way out stay."""
    try:
        yield
    except InputError as error:
        if len(text := str(error)) > _LONGEST_MESSAGE:
            half = _LONGEST_MESSAGE // 2 - 3
            error.args = (f"{text[:half]} ... {text[-half:]}",)
        raise
