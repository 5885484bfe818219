"""The marks by which a type says that a load of it has not come to its end."""

from collections.abc import Sequence
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path
from typing import Self

from tempomatch_cypher.transaction import Record

_NO_FILE = "-"


@dataclass(frozen=True)
class Mark:
    """One load. It is the same load again if it has the same `rows` or the same `file`.

    Both are digests, and `title` names the load in a note.
    """

    rows: str
    file: str
    title: str

    @classmethod
    def of(cls, rows: int, path: Path | None) -> Self:
        if path is None:
            return cls(f"{rows:x}", _NO_FILE, "a frame or a pipe")
        file = sha256(bytes(path.resolve())).hexdigest()[:16]
        return cls(f"{rows:x}", file, path.name.encode(errors="replace").decode())

    def __str__(self) -> str:
        return f"{self.rows} {self.file} {self.title}"

    def taken_from(self, marks: Sequence[str]) -> list[str]:
        """The marks of other loads."""
        return [mark for mark in marks if not self._is(_parsed(mark))]

    def _is(self, other: "Mark") -> bool:
        return self.rows == other.rows or self.file == other.file != _NO_FILE


def unfinished_notes(loaded: Record) -> list[str]:
    """What a reader of a type must know, given the properties of its TempomatchType node."""
    return [
        f"{loaded['name']} is incomplete: a load of {_parsed(mark).title} was stopped, or is "
        "still running. Run it again to add the rest."
        for mark in loaded.get("unfinished", ())
    ]


def _parsed(mark: str) -> Mark:
    rows, _, rest = mark.partition(" ")
    file, _, title = rest.partition(" ")
    return Mark(rows, file, title)
