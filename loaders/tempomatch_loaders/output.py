"""Save a frame of results as a file, and read such a file back."""

import json
import os
import secrets
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import BinaryIO

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from tempomatch_core.errors import InputError
from tempomatch_core.options.files import FileOptions
from tempomatch_core.time.clock import Clock
from tempomatch_loaders.formats.opening import Data, open_table
from tempomatch_loaders.formats.records import NoRecordsError
from tempomatch_loaders.formats.table import Table
from tempomatch_loaders.handouts.calendar import write_calendar
from tempomatch_loaders.handouts.workbook import with_zone, write_workbook
from tempomatch_loaders.values.cells import only, try_cast
from tempomatch_loaders.values.ids import integers

# A spreadsheet runs a cell that begins like this, unless an apostrophe comes first. Text that has
# such apostrophes already gets one more, so that reading can always take exactly one away.
_FORMULA = r"'*(?:[\t\r\n]|\s*[-=+@])"
_NEEDS_QUOTES = r'[",;\t\r\n]|^[\s#%]|\s$'
_IDS = ("source", "target", "id")
_BATCH_ROWS = 100_000
CALENDAR_SUFFIX = ".ics"


def check_output(path: str | os.PathLike[str]) -> None:
    """Refuse a path that `write_table` could not write, before any work is spent on it."""
    checked_suffix(path, TABLE_SUFFIXES)


def checked_suffix(path: str | os.PathLike[str], suffixes: tuple[str, ...]) -> str:
    """The extension of a path that can be written, which must be one of `suffixes`."""
    suffix = Path(path).suffix.lower()
    if suffix not in suffixes:
        raise InputError(f"Cannot write {path}: its name must end in one of {', '.join(suffixes)}.")
    check_writable(path)
    return suffix


def check_writable(path: str | os.PathLike[str]) -> None:
    """Refuse a path at which no file can be made."""
    with _writing(path):
        final = Path(path).expanduser().resolve()
        if final.is_dir():
            reason = "it is a folder"
        elif not final.parent.is_dir():
            reason = f"there is no folder {final.parent}"
        elif not os.access(final.parent, os.W_OK | os.X_OK):
            reason = f"you may not write in the folder {final.parent}"
        elif final.exists() and not (final.is_file() and os.access(final, os.W_OK)):
            reason = "it is read-only, or not an ordinary file"
        else:
            return
    raise InputError(f"Cannot write {path}: {reason}.")


def write_whole(path: str | os.PathLike[str], write: Callable[[BinaryIO], object]) -> None:
    """Let `write` fill a file that appears at `path` whole or not at all."""
    check_writable(path)
    final = Path(path).expanduser().resolve()
    draft = final.with_name(f".tempomatch-{secrets.token_hex(8)}")
    with _writing(path):
        try:
            with draft.open("xb") as file:
                if final.exists():
                    draft.chmod(final.stat().st_mode)
                write(file)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(final)
        finally:
            draft.unlink(missing_ok=True)


def write_table(frame: pd.DataFrame, path: str | os.PathLike[str]) -> None:
    """Save `frame` in the format that the extension names.

    Text formats get ISO times. In CSV and TSV, text that a spreadsheet would run as a formula
    gets a leading apostrophe, which `read_table` takes away again.
    """
    check_output(path)
    write_whole(path, partial(_WRITERS[Path(path).suffix.lower()], frame))


def check_pairings_output(path: str | os.PathLike[str]) -> None:
    """As `check_output`, for `write_pairings`."""
    checked_suffix(path, (*TABLE_SUFFIXES, CALENDAR_SUFFIX))


def write_pairings(pairings: pd.DataFrame, clock: Clock, path: str | os.PathLike[str]) -> None:
    """Save pairings as `write_table` does, or as a calendar."""
    check_pairings_output(path)
    if Path(path).suffix.lower() == CALENDAR_SUFFIX:
        write_whole(path, partial(write_calendar, pairings, clock))
    else:
        write_table(pairings, path)


def read_table(path: Data) -> pd.DataFrame:
    """Read pairings, or another table that `write_table` wrote. ISO times stay text."""
    try:
        with open_table(path, FileOptions()) as table:
            columns = _whole_columns(table)
    except NoRecordsError:
        return pd.DataFrame(columns=["source", "target", "slot"])
    if table.delimiter:
        columns = {
            name: pc.replace_substring_regex(texts, f"^'({_FORMULA})", r"\1", max_replacements=1)
            for name, texts in columns.items()
        }
    if not table.typed:
        ids = {name: integers(columns[name]) for name in _IDS if name in columns}
        texts = {name: columns[name] for name in ("request",) if name in columns}
        columns |= {name: _numbers_or_text(columns[name]) for name in columns if name not in ids}
        columns |= {} if any(numbers is None for numbers in ids.values()) else ids
        for name, cells in texts.items():
            filled = only(cells, pc.not_equal(cells, ""))
            columns[name] = filled if (whole := integers(filled)) is None else whole
    return with_zone(pa.table(columns).to_pandas(integer_object_nulls=True))


def iso_times(column: pd.Series) -> pd.Series:
    """Dates and date-times as ISO text. Other columns stay as they are."""
    if column.dtype.kind == "M" or pd.api.types.infer_dtype(column) in ("date", "datetime"):
        codes, times = pd.factorize(column, use_na_sentinel=False)
        texts = [None if pd.isna(time) else time.isoformat() for time in times]
        return pd.Series(texts, dtype=object).take(codes)
    return column


@contextmanager
def _writing(path: str | os.PathLike[str]) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from None


def _whole_columns(table: Table) -> dict[str, pa.Array]:
    parts = [
        [column[:0].cast(column.type if table.typed else pa.string())] for column in table.sample
    ]
    for batch in table.batches(range(len(table.names))):
        for bad in batch.broken:
            raise InputError(f"{table.title}, {table.where(bad.place)}: {bad.reason}.")
        for arrays, column in zip(parts, batch.columns, strict=True):
            arrays.append(column if table.typed else column.cast(pa.string()))
    names = [name.casefold() or f"column {at}" for at, name in enumerate(table.names, 1)]
    return {name: _joined(arrays) for name, arrays in zip(names, parts, strict=True)}


def _joined(arrays: list[pa.Array]) -> pa.Array:
    mixed = len({array.type for array in arrays}) > 1
    return pa.concat_arrays([array.cast(pa.string()) if mixed else array for array in arrays])


def _numbers_or_text(texts: pa.Array) -> pa.Array:
    filled = only(texts, pc.not_equal(texts, ""))
    casts = (try_cast(filled, kind) for kind in (pa.int64(), pa.float64()))
    return next((numbers for numbers in casts if numbers is not None), texts)


def _arrow(column: pd.Series) -> pa.Array:
    try:
        return pa.array(column, from_pandas=True)
    except (pa.ArrowException, OverflowError):  # ids of several types, or beyond 64 bits
        return pa.array(column.map(str, na_action="ignore"), pa.string(), from_pandas=True)


def _text_batches(frame: pd.DataFrame) -> Iterator[pa.Table]:
    for first in range(0, len(frame), _BATCH_ROWS):
        rows = frame.iloc[first : first + _BATCH_ROWS]
        yield pa.table({str(name): _arrow(iso_times(column)) for name, column in rows.items()})


def _cells(values: pa.Array) -> pa.Array:
    texts = values.cast(pa.string()).fill_null("")
    if pa.types.is_integer(values.type) or pa.types.is_floating(values.type):
        return texts
    texts = pc.replace_substring_regex(texts, f"^({_FORMULA})", r"'\1", max_replacements=1)
    quoted = pc.binary_join_element_wise('"', pc.replace_substring(texts, '"', '""'), '"', "")
    return pc.if_else(pc.match_substring_regex(texts, _NEEDS_QUOTES), quoted, texts)


def _write_delimited(delimiter: str, frame: pd.DataFrame, file: BinaryIO) -> None:
    names = _cells(pa.array([str(name) for name in frame.columns], pa.string()))
    file.write(f"{delimiter.join(names.to_pylist())}\n".encode())
    for batch in _text_batches(frame):
        lines = pc.binary_join_element_wise(*map(_cells, batch.columns), delimiter)
        file.write(("\n".join(lines.to_pylist()) + "\n").encode())


def _records(frame: pd.DataFrame) -> Iterator[bytes]:
    encode = json.JSONEncoder(ensure_ascii=False, default=str).encode
    for batch in _text_batches(frame):
        yield from (encode(record).encode() for record in batch.to_pylist())


def _write_json(frame: pd.DataFrame, file: BinaryIO) -> None:
    file.write(b"[")
    file.writelines((b",\n" if row else b"\n") + text for row, text in enumerate(_records(frame)))
    file.write(b"\n]\n")


def _write_json_lines(frame: pd.DataFrame, file: BinaryIO) -> None:
    file.writelines(text + b"\n" for text in _records(frame))


def _write_parquet(frame: pd.DataFrame, file: BinaryIO) -> None:
    from pyarrow.parquet import write_table as write

    write(pa.table({str(name): _arrow(column) for name, column in frame.items()}), file)


_WRITERS: dict[str, Callable[[pd.DataFrame, BinaryIO], None]] = {
    ".csv": partial(_write_delimited, ","),
    ".tsv": partial(_write_delimited, "\t"),
    ".parquet": _write_parquet,
    ".json": _write_json,
    ".jsonl": _write_json_lines,
    ".xlsx": write_workbook,
}
TABLE_SUFFIXES = tuple(_WRITERS)
