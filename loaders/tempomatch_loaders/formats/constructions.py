"""The small text files that the hardness constructions start from."""

from collections.abc import Iterator
from os import PathLike
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from tempomatch_core.errors import InputError


def read_text(path: str | PathLike[str]) -> str:
    """The text of a file. Bytes that are not UTF-8, as in old comments, stay as escapes."""
    try:
        return Path(path).expanduser().read_text(encoding="utf-8-sig", errors="backslashreplace")
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror or error}.") from None


def read_pairs(path: str | PathLike[str]) -> list[tuple[str, str]]:
    """The edges of a static graph: two names a line, with a comma or spaces between them."""
    pairs: list[tuple[str, str]] = []
    for number, line in _lines(path):
        names = line.replace(",", " ").split()
        if line.startswith("#") or (not pairs and names == ["source", "target"]):
            continue
        if len(names) != 2:
            raise InputError(
                f"{path}, line {number}: expected the two ends of an edge, not {line!r}."
            )
        pairs.append((names[0], names[1]))
    return pairs


def read_board(path: str | PathLike[str]) -> NDArray[np.bool_]:
    """A board drawn a row a line, with # for a marked square and . for another."""
    rows: list[list[bool]] = []
    for number, line in _lines(path):
        if set(line) - set("#.") or (rows and len(line) != len(rows[0])):
            raise InputError(
                f"{path}, line {number}: expected rows of # and . of one length, not {line!r}."
            )
        rows.append([square == "#" for square in line])
    if not rows:
        raise InputError(f"{path} is empty. Draw a board in it, as rows of # and . marks.")
    return np.array(rows)


def _lines(path: str | PathLike[str]) -> Iterator[tuple[int, str]]:
    lines = enumerate(map(str.strip, read_text(path).splitlines()), start=1)
    return ((number, line) for number, line in lines if line)
