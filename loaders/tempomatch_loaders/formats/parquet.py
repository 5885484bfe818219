"""Parquet: a file or a folder of files, read whole or by row group."""

import os
import re
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from itertools import accumulate, groupby
from pathlib import Path
from typing import Any, Self

import pyarrow as pa

from tempomatch_core.errors import InputError
from tempomatch_core.options.files import FileOptions
from tempomatch_loaders.formats.container import Content, open_content
from tempomatch_loaders.formats.partitions import partition_columns
from tempomatch_loaders.formats.table import BATCH_ROWS, Batch, Table, listed
from tempomatch_loaders.formats.typed import plain

_MAGIC = rb"PAR1[\x00-\x1f]"


@dataclass(frozen=True)
class RowGroup:
    """Row group `index` of a data set's file number `file`. Rows count from 1 across the files."""

    file: int
    index: int
    first: int
    rows: int


@dataclass(frozen=True)
class Dataset:
    """Parquet files with the same columns, as one table. It keeps none open, and can be pickled.

    `firsts` has the number of each file's first row. `is_uniform` says whether all files give
    their columns the same order and types. `partitions` has each file's value of the last
    columns, which the names of its folders give.
    """

    title: str
    files: tuple[Path, ...]
    firsts: tuple[int, ...]
    names: tuple[str, ...]
    is_uniform: bool
    options: FileOptions
    partitions: Mapping[str, pa.Array]

    @classmethod
    def at(cls, path: str | os.PathLike[str], options: FileOptions) -> Self | None:
        """The data set of a plain Parquet file or of a folder. None for anything else."""
        if _is_plain_parquet(file := _located(path)):
            return cls._of(os.fspath(path), [file], {}, options)
        return cls.in_folder(path, options)

    @classmethod
    def in_folder(cls, path: str | os.PathLike[str], options: FileOptions) -> Self | None:
        """The .parquet files in and below a folder, without names that begin with _ or a dot."""
        folder = _located(path)
        if path == "" or not os.path.isdir(folder):  # noqa: PTH112  (Path's may raise)
            return None
        files = [
            file
            for file in sorted(folder.rglob("*.parquet"))
            if file.is_file()
            and not any(name.startswith(("_", ".")) for name in file.relative_to(folder).parts)
        ]
        if not files:
            return None
        return cls._of(os.fspath(path), files, partition_columns(folder, files), options)

    @classmethod
    def _of(
        cls, title: str, files: list[Path], partitions: Mapping[str, pa.Array], options: FileOptions
    ) -> Self:
        schemas, sizes = [], []
        for file in files:
            with _opened(file, options) as (_, parquet):
                schemas.append(parquet.schema_arrow)
                sizes.append(parquet.metadata.num_rows)
            if sorted(schemas[-1].names) != sorted(schemas[0].names):
                raise InputError(
                    f"{file} has the columns {listed(schemas[-1].names)}, and {files[0]} has "
                    f"{listed(schemas[0].names)}. All files of a folder must have the same."
                )
        firsts = tuple(accumulate(sizes[:-1], initial=1))
        is_uniform = all(schema == schemas[0] for schema in schemas)
        partitions = {key: own for key, own in partitions.items() if key not in schemas[0].names}
        names = (*schemas[0].names, *partitions)
        return cls(title, tuple(files), firsts, names, is_uniform, options, partitions)

    def table(self, groups: Sequence[RowGroup] | None = None) -> Table:
        """All rows, or those of some row groups."""
        batches = self._batches if groups is None else partial(self._batches_of, groups)
        return Table(
            title=self.title,
            place=self._place,
            names=self.names,
            batches=batches,
            typed=True,
            from_folders=range(len(self.names) - len(self.partitions), len(self.names)),
        )

    def row_groups(self) -> Iterator[tuple[RowGroup, dict[str, Any]]]:
        """Each row group that has rows, with Arrow's statistics, or None, for each column."""
        for number, first in enumerate(self.firsts):
            with _opened(self.files[number], self.options) as (_, parquet):
                about = parquet.metadata
            for index in range(about.num_row_groups):
                group = about.row_group(index)
                columns = map(group.column, range(group.num_columns))
                statistics = {column.path_in_schema: column.statistics for column in columns}
                if group.num_rows:
                    yield RowGroup(number, index, first, group.num_rows), statistics
                first += group.num_rows

    def _batches(self, columns: Sequence[int]) -> Iterator[Batch]:
        names = [self.names[at] for at in columns]
        for number, first in enumerate(self.firsts):
            with _opened(self.files[number], self.options) as (content, parquet):
                yield from _read(content, parquet, names, first, None, self._fixed(number))

    def _batches_of(self, groups: Sequence[RowGroup], columns: Sequence[int]) -> Iterator[Batch]:
        names = [self.names[at] for at in columns]
        for number, own in groupby(groups, key=lambda group: group.file):
            fixed = self._fixed(number)
            with _opened(self.files[number], self.options) as (content, parquet):
                for group in own:
                    yield from _read(content, parquet, names, group.first, [group.index], fixed)

    def _fixed(self, file: int) -> dict[str, pa.Scalar]:
        return {key: values[file] for key, values in self.partitions.items()}

    def _place(self, row: int) -> str:
        if len(self.files) == 1:
            return f"row {row}"
        number = bisect_right(self.firsts, row) - 1
        file = self.files[number].relative_to(os.path.commonpath(self.files))
        return f"row {row - self.firsts[number] + 1} of {file}"


def parquet_table(content: Content, options: FileOptions) -> Table | None:
    """The columns of a Parquet file that is open."""
    if not content.begins(_MAGIC):
        return None
    parquet = _parquet(content)
    names = parquet.schema_arrow.names
    return Table(
        title=content.title,
        place="row {}",
        names=names,
        batches=lambda columns: _read(content, parquet, [names[at] for at in columns], 1, None, {}),
        typed=True,
        notes=content.notes,
    )


def _located(path: str | os.PathLike[str]) -> Path:
    """A path that means the same in a process with another working folder."""
    return Path(os.path.expanduser(path)).absolute()  # noqa: PTH111  (Path's raises on ~nobody)


def _is_plain_parquet(file: Path) -> bool:
    with suppress(OSError, ValueError):
        if file.is_file():  # Looking into a pipe would use it up.
            with file.open("rb") as opened:
                return re.match(_MAGIC, opened.read(8)) is not None
    return False


@contextmanager
def _opened(file: Path, options: FileOptions) -> Iterator[tuple[Content, Any]]:
    with open_content(str(file), options) as content:
        yield content, _parquet(content)


def _parquet(content: Content) -> Any:
    from pyarrow.parquet import ParquetFile

    with _sound(content):
        parquet = ParquetFile(content.file, pre_buffer=False, buffer_size=2**20)
    about = parquet.metadata
    stored = sum(about.row_group(at).total_byte_size for at in range(about.num_row_groups))
    content.require_within_limit(max(stored, 8 * about.num_rows))
    return parquet


def _read(
    content: Content,
    parquet: Any,
    names: list[str],
    first: int,
    groups: list[int] | None,
    fixed: Mapping[str, pa.Scalar],
) -> Iterator[Batch]:
    """The named columns. Those that are `fixed` have one value throughout the file."""
    stored = [name for name in dict.fromkeys(names) if name not in fixed]
    with _sound(content):
        if not parquet.metadata.num_rows:
            types = dict(zip(parquet.schema_arrow.names, parquet.schema_arrow.types, strict=True))
            types |= {name: value.type for name, value in fixed.items()}
            yield Batch([plain(pa.array([], types[name])) for name in names], ())
        for rows in parquet.iter_batches(BATCH_ROWS, groups, columns=stored, use_threads=False):
            arrays = [
                pa.repeat(fixed[name], len(rows)) if name in fixed else plain(rows[name])
                for name in names
            ]
            yield Batch(arrays, range(first, first + len(rows)))
            first += len(rows)


@contextmanager
def _sound(content: Content) -> Iterator[None]:
    try:
        yield
    except (pa.ArrowException, OSError, KeyError) as error:
        raise InputError(f"{content.title} is not a sound Parquet file: {error}") from None
