"""Save a frame of results as a file, and read such a file back."""

import json
import os
import secrets
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import BinaryIO

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from tempomatch_cypher.errors import InputError

# A spreadsheet runs a cell that begins like this, unless an apostrophe comes first. Text that has
# such apostrophes already gets one more, so that reading can always take exactly one away.
_FORMULA = r"'*(?:[\t\r\n]|\s*[-=+@])"
_NEEDS_QUOTES = r'[",;\t\r\n]|^[\s#%]|\s$'
_BATCH_ROWS = 100_000


def check_output(path: str | os.PathLike[str]) -> None:
    """Refuse a path that `write_table` could not write, before any work is spent on it."""
    path = Path(path).expanduser()
    folder = os.path.dirname(os.path.realpath(path))  # noqa: PTH120
    if path.suffix.lower() not in _WRITERS:
        reason = f"its name must end in one of {', '.join(_WRITERS)}"
    elif os.path.isdir(path):  # noqa: PTH112
        reason = "it is a folder"
    elif not os.path.isdir(folder):  # noqa: PTH112
        reason = f"there is no folder {path.parent}"
    elif not os.access(folder, os.W_OK | os.X_OK):
        reason = f"you may not write in the folder {path.parent}"
    else:
        return
    raise InputError(f"Cannot write {path}: {reason}.")


def write_table(frame: pd.DataFrame, path: str | os.PathLike[str]) -> None:
    """Save `frame` in the format that the extension names. The file appears whole or not at all.

    Text formats get ISO times. In CSV and TSV, text that a spreadsheet would run as a formula
    gets a leading apostrophe, which `read_table` takes away again.
    """
    check_output(path)
    write = _WRITERS[Path(path).suffix.lower()]
    final = Path(path).expanduser().resolve()
    draft = final.with_name(f".tempomatch-{secrets.token_hex(8)}")
    try:
        with draft.open("xb") as file:
            if final.exists():
                draft.chmod(final.stat().st_mode)
            write(frame, file)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(final)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from None
    finally:
        draft.unlink(missing_ok=True)


def read_table(path: str | os.PathLike[str]) -> pd.DataFrame:
    """Read a file that `write_table` wrote."""
    suffix = Path(path).suffix.lower()
    if suffix == ".parquet":
        return pd.read_parquet(path)
    if suffix == ".json":
        return pd.DataFrame(json.loads(Path(path).read_bytes()))
    return pd.read_csv(path, dtype=str, keep_default_na=False)


def _iso_times(column: pd.Series) -> pd.Series:
    """Dates and date-times as ISO text. Other columns stay as they are."""
    if column.dtype.kind == "M" or pd.api.types.infer_dtype(column) in ("date", "datetime"):
        codes, times = pd.factorize(column, use_na_sentinel=False)
        texts = [None if pd.isna(time) else time.isoformat() for time in times]
        return pd.Series(texts, dtype=object).take(codes)
    return column


def _arrow(column: pd.Series) -> pa.Array:
    try:
        return pa.array(column, from_pandas=True)
    except (pa.ArrowException, OverflowError):  # ids of several types, or beyond 64 bits
        return pa.array(column.map(str, na_action="ignore"), pa.string(), from_pandas=True)


def _text_batches(frame: pd.DataFrame) -> Iterator[pa.Table]:
    for first in range(0, len(frame), _BATCH_ROWS):
        rows = frame.iloc[first : first + _BATCH_ROWS]
        yield pa.table({str(name): _arrow(_iso_times(column)) for name, column in rows.items()})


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
}
