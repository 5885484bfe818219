"""Gephi's cells of several times: `<[2019.0, 2021.0]>`, or intervals, `<[1, 2]; [4, 6)>`."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta

import pyarrow as pa

from tempomatch_core.errors import setting
from tempomatch_core.options.files import FileOptions
from tempomatch_loaders.formats.table import Batch, Table
from tempomatch_loaders.layout.vocabulary import TIME_WORDS, words

Spell = tuple[str, str]

# A bracket within a bound holds the name of a zone.
_BOUND = r"(?:[^,;\[\]()]++|\[[\w/+-]+\])++"
_INTERVAL = re.compile(rf"\s*([\[(])({_BOUND}),({_BOUND})([\])])\s*")
_SET = re.compile(r"\s*<?\s*([\[(].*[\])])\s*;?\s*>?\s*", re.DOTALL)
_WHOLE = re.compile(r"-?\d{1,18}(\.0*)?")
_NAMES = TIME_WORDS | {"timeset", "interval", "intervals", "timestamps"}


def with_timesets(table: Table, options: FileOptions) -> Table:
    """The table with a row for each time in its column of timesets, if it has one."""
    if (column := _column(table, options)) is None:
        return table
    top = [cell for cell in table.sample[column].to_pylist() if cell and _SET.fullmatch(cell)]
    is_sure = any(re.search(r"[;()]", cell) for cell in top) or options.end_time is not None
    is_sure |= any(word.startswith("interval") for word in words(table.names[column]))
    are_pairs = all(len(moments_in(cell)) == 2 for cell in top)
    are_intervals = is_sure or (are_pairs and options.time is None)
    are_steps = not any(re.search(r"\.\d*[1-9]", cell) for cell in top)
    end = len(table.names)

    def spells(cell: str | None) -> list[Spell]:
        if are_intervals:
            return intervals_in(cell or "", whole_steps=are_steps)
        return [(moment, moment) for moment in moments_in(cell or "")]

    def batches(columns: Sequence[int]) -> Iterator[Batch]:
        others = [at for at in columns if at not in (column, end)]
        for batch in table.batches([column, *others]):
            found = [spells(cell) for cell in batch.columns[0].cast(pa.string()).to_pylist()]
            rows = [row for row, own in enumerate(found) for _ in own]
            taken = (cells.take(pa.array(rows, pa.int64())) for cells in batch.columns[1:])
            arrays = dict(zip(others, taken, strict=True))
            for side, at in enumerate((column, end)):
                arrays[at] = pa.array([spell[side] for own in found for spell in own], pa.string())
            places = [batch.places[row] for row in rows]
            yield replace(batch, columns=[arrays[at] for at in columns], places=places)

    note = f"Each time in {table.label(column)} is a row."
    if are_intervals:
        note = f"Each interval in {table.label(column)} is a row"
        note += ", with the end that a square bracket includes." if are_steps else "."
        if not is_sure and not options.is_beside:
            note += f" If each cell has two moments, give {setting(time=table.argument(column))}."
    return replace(
        table,
        names=[*table.names, *["end"] * are_intervals],
        batches=batches,
        roles={**table.roles, "time": column} | ({"end": end} if are_intervals else {}),
        notes=(*table.notes, note),
    )


def moments_in(cell: str) -> list[str]:
    """The times in a set of them. Any other text stays whole, to be reported as a bad time."""
    if (inner := _SET.fullmatch(cell)) is None:
        return [cell]
    return [moment.strip(" \"'") for moment in inner[1][1:-1].split(",")]


def intervals_in(cell: str, *, whole_steps: bool) -> list[Spell]:
    """The intervals in a set of them. Any other text stays whole, to be reported as a bad time.

    Where time goes in `whole_steps`, `[1, 2]` and `(0, 2]` become `[1, 3)`, and so for dates.
    """
    inner = _SET.fullmatch(cell)
    parts = [_INTERVAL.fullmatch(part) for part in inner[1].split(";")] if inner else [None]
    spells = []
    for part in parts:
        if part is None:
            return [(cell, cell)]
        start, end = part[2].strip(" \"'"), part[3].strip(" \"'")
        if whole_steps:
            start = _next_step(start) if part[1] == "(" else start
            end = _next_step(end) if part[4] == "]" else end
        spells.append((start, end))
    return spells


def next_day(time: str) -> str:
    """The day after an ISO date. Any other time stays as it is."""
    with suppress(ValueError, OverflowError):
        if len(time) == len("2024-03-13") and time[4] == "-":
            return (date.fromisoformat(time) + timedelta(days=1)).isoformat()
    return time


def _next_step(time: str) -> str:
    return str(int(time.partition(".")[0]) + 1) if _WHOLE.fullmatch(time) else next_day(time)


def _column(table: Table, options: FileOptions) -> int | None:
    """Other attributes may be written in the same way, so the name must say that it is the time."""
    if table.roles.keys() & {"time"}:
        return None
    if options.time is None:
        columns = [at for at, name in enumerate(table.names) if _NAMES.intersection(words(name))]
    else:
        given = options.time.strip().casefold()
        names = enumerate(table.names)
        columns = [at for at, name in names if given in (name.casefold(), str(at + 1))]
    for at in columns:
        if pa.types.is_string(table.sample[at].type):
            cells = (cell.lstrip() for cell in table.sample[at][:20].to_pylist() if cell)
            if any(cell.startswith(("<[", "<(")) for cell in cells):
                return at
    return None
