"""Timed rows as they come out of Neo4j, and an account of those that cannot be used."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from tempomatch.store.transaction import Record, Transaction
from tempomatch_core.arrays import Array, Mask
from tempomatch_core.errors import InputError, named
from tempomatch_core.time.kinds import TimeKind
from tempomatch_cypher.statements import Cypher, statement
from tempomatch_loaders.graph.times import kind_of, to_ticks, type_name
from tempomatch_loaders.tidy import ticks_of

_DAY = r"\d{4}-\d\d-\d\d"
_LOCAL = _DAY + r"[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?"
_ISO = {
    TimeKind.DATE: _DAY,
    TimeKind.LOCAL: _LOCAL,
    TimeKind.ZONED: _LOCAL + r" ?(?:Z|[+-]\d\d(?::?\d\d)?)",
}


@dataclass(frozen=True, eq=False)
class Rows:
    """Columns whose times are ticks of one kind. A point among intervals ends where it begins."""

    kind: TimeKind
    source: Array
    target: Array
    time: Array
    end: Array | None = None

    def __len__(self) -> int:
        return len(self.time)

    def where(self, keep: Mask) -> "Rows":
        end = None if self.end is None else self.end[keep]
        return Rows(self.kind, self.source[keep], self.target[keep], self.time[keep], end)


@dataclass
class Haul:
    """All that was read for one stream.

    `unusable` counts rows by what is wrong with them, and `examples` has the id of a relationship
    for each fault. `magnitude` is the largest absolute tick outside `parts`.
    """

    parts: list[Rows] = field(default_factory=list)
    unusable: Counter[str] = field(default_factory=Counter)
    examples: dict[str, int] = field(default_factory=dict)
    magnitude: float = 0
    notes: list[str] = field(default_factory=list)

    def reject(self, fault: str, count: int, example: int | None = None) -> None:
        if count:
            self.unusable[fault] += int(count)
            if example is not None:
                self.examples.setdefault(fault, example)

    def add_group(self, group: Record, what: str, time: str, end: str | None) -> None:
        """Take a record of read/groups.cypher. `what`, `time` and `end` name it in messages."""
        if not group["timed"]:
            fault = _no_time(time, group["timeType"])
        elif not group["ended"] and group["endType"] != "NULL":
            fault = _no_time(end, group["endType"])
        else:
            self._add_timed(group, what, time, end)
            return
        self.reject(f"{what} {fault}", group["count"], group["example"])

    def _add_timed(self, group: Record, what: str, time: str, end: str | None) -> None:
        source, target = (_ids(group, column) for column in ("source", "target"))
        ends = {}
        if group["ended"]:
            ends = {kind: rest for kind, *rest in _by_kind(group["end"], group["endType"])}
        unread = np.ones(len(source), dtype=np.bool_)
        for kind, ticks, good in _by_kind(group["time"], group["timeType"]):
            unread &= ~good
            rows = Rows(kind, source, target, ticks)
            if group["ended"]:
                until, ended = ends.get(kind, (ticks, np.zeros_like(good)))
                usable = ended & (until >= ticks)
                fault = f"{what} whose {end!r} is before its {time!r}, or of another kind"
                self.reject(fault, (good & ~usable).sum())
                rows, good = Rows(kind, source, target, ticks, until), good & usable
            self.parts.append(rows.where(good))
        if unread.any():
            text = group["time"][np.argmax(unread)]
            self.reject(
                f"{what} whose {time!r} is text but no ISO time, like {text!r}", unread.sum()
            )

    def rows(self, transaction: Transaction, kind: TimeKind | None, *, skip: bool) -> Rows:
        """The parts of `kind`, or else of the commonest kind, as one.

        Any row that is not among them raises an error, or with `skip` adds a note.
        """
        sizes = Counter[TimeKind]()
        for part in self.parts:
            sizes[part.kind] += len(part)
        ((kind, size),) = sizes.most_common(1) or [(kind or TimeKind.NUMBER, 0)]
        for other in sorted(sizes.keys() - {kind}):
            self.reject(f"whose time is a {other}, where {size:,} have a {kind}", sizes[other])
        if self.unusable:
            faults = "; ".join(self._account(transaction))
            if not skip:
                raise InputError(
                    f"Some timed edges cannot be read: {faults}. Mend them, convert them in a "
                    f"query, or leave them out with {named('skip_bad_rows')}."
                )
            self.notes.append(f"Left out: {faults}.")
        return _joined(kind, [part for part in self.parts if part.kind is kind])

    def _account(self, transaction: Transaction) -> Iterator[str]:
        for fault, count in self.unusable.items():
            found = []
            if fault in self.examples:
                found = transaction.run(
                    statement("read/relationship"), {"id": self.examples[fault]}
                )
            yield f"{count:,} {fault}" + "".join(f" (such as {row['element']})" for row in found)


def groups(source: Cypher, target: Cypher) -> Cypher:
    """The end of a statement whose records go to `Haul.add_group`."""
    ticks = {"ticks": to_ticks("time"), "until_ticks": to_ticks("until")}
    return statement("read/groups", source=source, target=target, **ticks)


def _no_time(name: str | None, value_type: str) -> str:
    found = type_name(value_type)
    if found in ("NULL", "LIST<NOTHING>"):
        return f"with no {name!r}"
    return f"whose {name!r} is {'not finite' if found == 'FLOAT' else f'a {found}'}"


def _ids(group: Record, column: str) -> Array:
    is_text = type_name(group[f"{column}Type"]) == "STRING"
    return np.array(group[column], dtype=object if is_text else np.int64)


def _by_kind(values: list[float | str], value_type: str) -> Iterator[tuple[TimeKind, Array, Mask]]:
    """For each kind of time among the values: their ticks, and which of them are of that kind."""
    if kind := kind_of(value_type):
        yield kind, np.array(values), np.ones(len(values), dtype=np.bool_)
        return
    # Neo4j's toString puts the zone's name after the offset.
    texts = pd.Series(values).str.strip().str.replace(r"\[.+\]$", "", regex=True)
    for kind, pattern in _ISO.items():
        if (fits := texts.str.fullmatch(pattern)).any():
            times = pd.to_datetime(texts.where(fits), format="ISO8601", utc=True, errors="coerce")
            yield kind, ticks_of(times), times.notna().to_numpy()


def _joined(kind: TimeKind, parts: list[Rows]) -> Rows:
    def column(arrays: list[Array]) -> Array:
        return np.concatenate([np.empty(0, dtype=np.int64), *arrays])

    intervals = any(part.end is not None for part in parts)
    ends = [part.time if part.end is None else part.end for part in parts]
    return Rows(
        kind,
        column([part.source for part in parts]),
        column([part.target for part in parts]),
        column([part.time for part in parts]),
        column(ends) if intervals else None,
    )
