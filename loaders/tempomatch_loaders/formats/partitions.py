"""Folders named `key=value`, in which Hive, Spark, DuckDB and pandas keep a column's values."""

from collections.abc import Sequence
from pathlib import Path
from urllib.parse import unquote

import pyarrow as pa

from tempomatch_core.errors import InputError
from tempomatch_loaders.formats.table import listed
from tempomatch_loaders.values.ids import integers

_NULL = "__HIVE_DEFAULT_PARTITION__"


def partition_columns(folder: Path, files: Sequence[Path]) -> dict[str, pa.Array]:
    """For each key, the value of each file: integers if all are, and otherwise text."""
    found = [_keys(file.relative_to(folder)) for file in files]
    for file, own in zip(files, found, strict=True):
        if own.keys() != found[0].keys():
            raise InputError(
                f"{file} is in folders for {listed(own) or 'no column'}, and {files[0]} for "
                f"{listed(found[0]) or 'no column'}. All files of a folder must have the same."
            )
    texts = {key: pa.array([own[key] for own in found], pa.string()) for key in found[0]}
    return {key: own if (whole := integers(own)) is None else whole for key, own in texts.items()}


def _keys(file: Path) -> dict[str, str | None]:
    parts = (name.partition("=") for name in file.parent.parts)
    return {
        unquote(key): None if value == _NULL else unquote(value)
        for key, mark, value in parts
        if key and mark
    }
