"""What only all the ids together show: missing ones, those that look alike, and shared ones."""

import unicodedata
from collections.abc import Iterator, Sequence
from functools import cached_property
from math import inf

import pyarrow as pa
import pyarrow.compute as pc

from tempomatch_loaders.formats.table import Table, shown
from tempomatch_loaders.values.cells import extremes_of, is_text, only, trimmed
from tempomatch_loaders.values.ids import first_word
from tempomatch_loaders.values.marks import MISSING, marked, without

_MOST_PARTS = 32
_MOST_NAMED = 3


class MissingIds:
    """Tells NA, NULL and the like from ids. They are none where all others are integers."""

    def __init__(self, table: Table, columns: Sequence[int]) -> None:
        self._table, self._columns = table, columns

    def blanked(self, column: int, cells: pa.Array) -> pa.Array:
        """The cells of a column, with null for each that marks a missing id."""
        if not is_text(cells) or column not in self._numbered:
            return cells
        found = marked(cells, MISSING[1:])
        return only(cells, ~found) if found.any() and self._are_all_integers else cells

    @cached_property
    def _numbered(self) -> list[int]:
        """The columns that begin with integers. Beside one of words, it takes several of them."""
        sample = self._table.sample
        worded = [at for at in self._columns if _has_words(sample[at])]
        if any(pc.match_substring_regex(trimmed(sample[at]), r"^\d+$").true_count for at in worded):
            return []
        plain = [at for at in self._columns if at not in worded]
        integers = sum(len(without(sample[at], MISSING).drop_null()) for at in plain)
        return plain if integers >= (3 if worded else 1) else []

    @cached_property
    def _are_all_integers(self) -> bool:
        batches = self._table.batches(self._numbered)
        return not any(_has_words(cells) for batch in batches for cells in batch.columns)


class Distinct:
    """The different ids in batch after batch, in memory that grows only with their number."""

    def __init__(self) -> None:
        self._parts: list[pa.Array] = []

    def see(self, ids: pa.Array) -> None:
        self._parts.append(ids.unique() if is_text(ids) else ids)
        if len(self._parts) > _MOST_PARTS:
            self._parts = [self.ids()]

    def span(self) -> tuple[float, float]:
        """Bounds on the ids, which are quick to find for integers."""
        if any(map(is_text, self._parts)) or not self._parts:
            return -inf, inf
        ends = [end for part in self._parts for end in extremes_of(part)]
        return min(ends), max(ends)

    def ids(self) -> pa.Array:
        """As text, unless they are all integers."""
        kind = pa.string() if any(map(is_text, self._parts)) else pa.int64()
        return pa.chunked_array([part.cast(kind) for part in self._parts], kind).unique()


class SharedId:
    """Looks for an id that is both a source and a target, until it has `found` one."""

    def __init__(self) -> None:
        self._sides = Distinct(), Distinct()
        self._found: str | None = None
        self._is_first = True

    def see(self, source: pa.Array, target: pa.Array) -> None:
        if self._found is None:
            self._sides[0].see(source)
            self._sides[1].see(target)
            if self._is_first:  # which nearly always settles it
                self._found, self._is_first = self.found(), False

    def found(self) -> str | None:
        if self._found is not None:
            return self._found
        lowest, highest = zip(*(side.span() for side in self._sides), strict=True)
        if max(lowest) > min(highest):
            return None
        source, target = (side.ids().drop_null() for side in self._sides)
        if source.type != target.type:
            source, target = source.cast(pa.string()), target.cast(pa.string())
        shared = source.filter(pc.is_in(source, target))
        return str(shared[0].as_py()) if len(shared) else None


def look_alike_notes(*kinds: pa.Array) -> Iterator[str]:
    """A note on different ids of one kind that a reader would take for the same."""
    groups = [group for ids in kinds if pa.types.is_string(ids.type) for group in _look_alikes(ids)]
    if groups:
        few = "; ".join(map(_said, groups[:_MOST_NAMED]))
        more = f"; and {len(groups) - _MOST_NAMED:,} more" if len(groups) > _MOST_NAMED else ""
        yield f"Ids that look alike are different vertices: {few}{more}."


def _has_words(cells: pa.Array) -> bool:
    parts = (cells[:8], cells) if is_text(cells) else ()
    return any(
        first_word(trimmed(without(part, MISSING)).drop_null()) is not None for part in parts
    )


def _look_alikes(ids: pa.Array) -> list[list[str]]:
    """Groups that differ only in case, outer spaces, a final stop, or Unicode form or width."""
    is_ascii = not pc.string_is_ascii(ids).false_count
    plain = pc.ascii_lower(ids) if is_ascii else pc.utf8_lower(pc.utf8_normalize(ids, "NFKD"))
    keys = pc.utf8_rtrim(pc.utf8_trim_whitespace(trimmed(plain)), ". \N{IDEOGRAPHIC FULL STOP}")
    if keys.equals(ids) or len(keys.unique()) == len(ids):
        return []
    groups = (
        pa.table({"key": keys, "id": ids}).group_by("key").aggregate([("id", "list")])["id_list"]
    )
    return sorted(
        map(sorted, groups.filter(pc.greater(pc.list_value_length(groups), 1)).to_pylist())
    )


def _said(group: list[str]) -> str:
    one, other = group[:2]
    print_alike = unicodedata.normalize("NFC", one) == unicodedata.normalize("NFC", other)
    return f"{shown(one)} and {shown(other)}{' (in two Unicode forms)' * print_alike}"
