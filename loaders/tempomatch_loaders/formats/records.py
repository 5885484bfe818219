"""JSON and JSON Lines."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Any

from tempomatch_core.errors import InputError
from tempomatch_core.options.files import FileOptions
from tempomatch_loaders.formats.table import SAMPLE_ROWS, BadRow, Batch, Table, in_groups, listed
from tempomatch_loaders.formats.text import MAX_LINE, Text, count_lines, lines_of
from tempomatch_loaders.formats.typed import from_objects

_BEGINNING = re.compile(r'\s*(\[\s*[\[{\]]|\{\s*["}]|\[.*,.*\]\s*\n\[)')
_LINES = (".jsonl", ".ndjson")
_GAP = re.compile(r"[\s,]*")
_FAILURES = (ValueError, RecursionError)
_DECODER = json.JSONDecoder()

Records = Iterator[tuple[int, Any]]


class NoRecordsError(InputError):
    """An empty array, which does not even tell its columns."""


def _is_json(text: Text) -> bool:
    head, name = text.head, text.content.name.lower()
    if name.endswith(_LINES) and not head:
        return True
    named = name.endswith((".json", *_LINES))
    return bool(_BEGINNING.match(head) or (named and re.search(r'\{\s*"', head)))


def json_table(text: Text, options: FileOptions) -> Table | None:
    """A table with a row for each object or array. Nested keys are joined by dots."""
    if not _is_json(text):
        return None
    records, place = _shape(text)
    first = [record for _, record in islice(records(), SAMPLE_ROWS)]
    keys = list(dict.fromkeys(key for record in first for key in _flat(record) or ()))
    if not keys:
        raise NoRecordsError(f"{text.content.title} is empty: it has no records.")

    def batches(columns: Sequence[int]) -> Iterator[Batch]:
        wanted = [keys[at] for at in columns]
        for group in in_groups(_picked(records(), wanted)):
            rows = [(at, cells) for at, cells in group if cells is not None]
            broken = [BadRow(at, "it is not a JSON object") for at, cells in group if cells is None]
            arrays = [from_objects([cells[at] for _, cells in rows]) for at in range(len(wanted))]
            yield Batch(arrays, [at for at, _ in rows], broken)

    return Table(
        title=text.content.title,
        place=place,
        names=[key if isinstance(key, str) else "" for key in keys],
        batches=batches,
        typed=True,
        notes=text.notes,
    )


def _picked(records: Records, keys: list[str | int]) -> Iterator[tuple[int, list[Any] | None]]:
    for place, record in records:
        flat = _flat(record)
        yield place, None if flat is None else [flat.get(key) for key in keys]


def _flat(record: Any) -> dict[str | int, Any] | None:
    if isinstance(record, list):
        return dict(enumerate(record))
    if not isinstance(record, dict):
        return None
    flat: dict[str | int, Any] = {}
    for key, value in record.items():
        if isinstance(value, dict):
            flat |= {f"{key}.{inner}": cell for inner, cell in value.items()}
        else:
            flat[key] = value
    return flat


def _shape(text: Text) -> tuple[Callable[[], Records], str]:
    """How to go through the records, and what messages call one."""
    head = text.head.lstrip()
    line, _, rest = head.partition("\n")
    first = _parsed(line)
    values = list(first.values()) if isinstance(first, dict) else first or []
    is_record = not all(isinstance(value, dict) for value in values) and not any(
        isinstance(value, list) for value in values
    )
    named = text.content.name.lower().endswith(_LINES) and not head.startswith("[")
    if is_record or (first is not None and rest.strip()) or (named and first is None):
        return lambda: _lines(text), "line {}"
    if head.startswith("["):
        return lambda: enumerate(_elements(text), 1), "record {}"
    records = _wrapped(text)
    return lambda: enumerate(records, 1), "record {}"


def _parsed(line: str) -> Any:
    try:
        return json.loads(line)
    except _FAILURES:
        return None


def _lines(text: Text) -> Records:
    for first, _, block in text.blocks():
        for place, line in enumerate(lines_of(block), first):
            if line.strip():
                yield place, _parsed(line)


def _elements(text: Text) -> Iterator[Any]:
    """The elements of an array, without holding all of it."""
    pieces = (piece.decode() for piece in text.pieces() if piece)
    held, line = next(pieces), 1
    at = held.index("[") + 1
    while True:
        at = gap.end() if (gap := _GAP.match(held, at)) else at
        if held.startswith("]", at):
            if held[at + 1 :].strip() or any(map(str.strip, pieces)):
                raise _invalid(text, line, json.JSONDecodeError("Extra data", held, at))
            return
        try:
            element, at = _DECODER.raw_decode(held, at)
        except _FAILURES as error:
            if len(held) - at > MAX_LINE or not (more := next(pieces, "")):
                raise _invalid(text, line, error) from None
            line += count_lines(held[:at].encode())
            held, at = held[at:] + more, 0
        else:
            yield element


def _invalid(text: Text, line: int, error: Exception) -> InputError:
    reason = "it is nested too deeply, or has too long a number"
    if isinstance(error, json.JSONDecodeError):
        line, reason = line + error.lineno - 1, error.msg.removesuffix(" at")
    return InputError(f"{text.content.title}, line {line}: this is not valid JSON ({reason}).")


def _wrapped(text: Text) -> list[Any]:
    """The records of one object: a list under some key, or one of pandas' layouts."""
    try:
        whole = json.loads(b"".join(text.pieces()))
    except _FAILURES as error:
        raise _invalid(text, 1, error) from None
    lists = {key: value for key, value in whole.items() if isinstance(value, list)}
    if {"columns", "data"} <= lists.keys():
        names = list(map(str, lists["columns"]))
        return [
            dict(zip(names, row, strict=False)) if isinstance(row, list) else None
            for row in lists["data"]
        ]
    tables = [key for key, rows in lists.items() if rows and isinstance(rows[0], dict | list)]
    tables = [key for key in tables if key.lower() in ("edges", "links")] or tables
    if len(tables) == 1:
        return lists[tables[0]]
    if not tables and all(isinstance(column, dict | list) for column in whole.values()):
        rows: dict[Any, dict[str, Any]] = {}
        for name, column in whole.items():
            for row, cell in column.items() if isinstance(column, dict) else enumerate(column):
                rows.setdefault(row, {})[name] = cell
        return list(rows.values())
    raise InputError(
        f"{text.content.title} has no one list of records among its keys "
        f"({listed(whole)}). Save the rows as an array, or under the key 'edges'."
    )
