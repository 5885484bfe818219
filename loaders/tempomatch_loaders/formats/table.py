"""The table of raw columns that every format is read into."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import Any, TypeVar

import pyarrow as pa

from tempomatch_core.errors import InputError, named
from tempomatch_core.options.declaration import did_you_mean

SAMPLE_ROWS = 5_000
BATCH_ROWS = 50_000
# The name of a column that is not to be read.
SKIPPED = "-"

_Item = TypeVar("_Item")


@dataclass(frozen=True, order=True)
class BadRow:
    """A row that cannot be read."""

    place: int
    reason: str


@dataclass(frozen=True)
class Batch:
    """Some columns of consecutive rows. `places` holds each row's line or row number.

    `broken` rows could not be split into cells, and are not among the columns. `comments` counts
    the lines left out as such, and `marked` the rows that only begin like one.
    """

    columns: list[pa.Array]
    places: Sequence[int]
    broken: Sequence[BadRow] = ()
    comments: int = 0
    marked: int = 0


@dataclass(frozen=True, kw_only=True)
class Table:
    """An open input.

    Attributes
    ----------
    title, place
        What messages call the input, and a template or a function for what they call a row.
    names
        A name for each column, empty where it has none.
    batches
        Goes through the given columns from the top. Several passes may be under way at once.
    typed
        Whether the format tells the text "7" from the number 7. If not, a batch's column is
        text, or int64 where that would be written back the same.
    preamble
        The first comment line, by which some collections mark their layout.
    roles
        The columns that the format itself makes the source, target, time or end.
    two_kinds
        Why sources and targets are two kinds of vertex, if the format says that they are.
    from_folders
        The columns that the names of folders give.
    sheets
        The sheets of a workbook or the files of an archive, if there are several.
    """

    title: str
    place: str | Callable[[int], str]
    names: Sequence[str]
    batches: Callable[[Sequence[int]], Iterator[Batch]]
    typed: bool
    delimiter: str = ""
    preamble: str = ""
    notes: tuple[str, ...] = ()
    roles: Mapping[str, int] = field(default_factory=dict)
    two_kinds: str = ""
    from_folders: Sequence[int] = ()
    sheets: tuple[str, ...] = ()

    @property
    def headed(self) -> bool:
        """Whether the columns have names, other than the numbers that pandas makes up."""
        return any(name not in ("", SKIPPED) and not name.isdigit() for name in self.names)

    @cached_property
    def sample(self) -> list[pa.Array]:
        """The first rows of every column."""
        columns = [pa.array([], pa.string())] * len(self.names)
        for batch in self.batches(range(len(self.names))):
            columns = batch.columns
            if len(batch.places):
                break
        return [column[:SAMPLE_ROWS] for column in columns]

    def first_rows(self, count: int, columns: int) -> tuple[tuple[str, ...], ...]:
        """The top left corner as text."""
        texts = (cells[:count].cast(pa.string()).fill_null("") for cells in self.sample[:columns])
        return tuple(zip(*(column.to_pylist() for column in texts), strict=True))

    def excerpt(self) -> str:
        """The top left corner as lines to end a message with."""
        rows = [tuple(self.names[:8])] * self.headed + list(self.first_rows(3, 8))
        cut = [[clipped(cell, 22) for cell in row] for row in rows]
        widths = [max(map(len, column)) for column in zip(*cut, strict=True)]
        lines = ("  ".join(map(str.ljust, row, widths))[:96].rstrip() for row in cut)
        return " It begins:" + "".join(f"\n  {line}" for line in lines) if rows else ""

    def cells(self, column: int) -> Iterator[pa.Array]:
        """All of one column, a batch at a time."""
        return (batch.columns[0] for batch in self.batches([column]))

    def index(self, name: str, option: str) -> int:
        """The column that `option` calls `name`: by that name, in any case, or by number from 1."""
        flag = named(option)
        for spell in (str, str.casefold):
            found = [at for at, own in enumerate(self.names) if spell(own) == spell(name.strip())]
            if len(found) == 1:
                return found[0]
            if found:
                raise InputError(
                    f"{self.title} has {len(found)} columns called {name!r}. "
                    f"Give {flag} a number: {' or '.join(str(at + 1) for at in found)}."
                )
        if name.isdecimal() and 1 <= int(name) <= len(self.names):
            return int(name) - 1
        way_out = (
            f"It has no header, so give a number from 1 to {len(self.names)}, "
            f"or {named('columns')}."
        )
        if self.headed:
            way_out = did_you_mean(name, filter(None, self.names))
        raise InputError(f"{self.title} has no column {name!r} ({flag}). {way_out}")

    def label(self, column: int) -> str:
        """What messages call a column."""
        name = self.names[column]
        return f"column {shown(name) if name else column + 1}"

    def argument(self, column: int) -> str:
        """What an option calls a column."""
        name = self.names[column]
        is_fit = name == clipped(name.strip(), 40) and name[:1] not in ("", "-")
        if is_fit and self.names.count(name) == 1:
            return name
        return str(column + 1)

    def where(self, place: int) -> str:
        """What messages call a row."""
        return self.place.format(place) if isinstance(self.place, str) else self.place(place)


def shown(cell: Any) -> str:
    """A cell as a message quotes it, cut short if it is long."""
    text = str(cell)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def clipped(text: str, length: int) -> str:
    """Text on one line, of at most this length."""
    text = "".join(letter if letter.isprintable() else " " for letter in text[: length + 1])
    return text if len(text) <= length else text[: length - 3] + "..."


def listed(names: Iterable[str], most: int = 12) -> str:
    """The first few names, and how many more there are."""
    names = list(names)
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(clipped(name, 40) for name in names[:most]) + more


def counted(count: int, noun: str) -> str:
    """`count` with its noun: 1 row, 2 rows."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def in_groups(items: Iterable[_Item]) -> Iterator[list[_Item]]:
    """Lists of a batch's size. The first is a sample's size, so that sampling is quick."""
    rest, size = iter(items), SAMPLE_ROWS
    while group := list(islice(rest, size)):
        yield group
        size = BATCH_ROWS
