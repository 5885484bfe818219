"""Timed rows as they come out of Neo4j, and an account of those that cannot be used."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from tempomatch.store.columns import CARRIED, Columns, by_kind, parsed, zone_in_text
from tempomatch.store.transaction import Record, Transaction
from tempomatch_core.arrays import Array, Float64, Mask
from tempomatch_core.errors import InputError, named
from tempomatch_core.time.kinds import TimeKind
from tempomatch_cypher.statements import statement
from tempomatch_loaders.graph.times import type_name

_MUST_BE = {"weight": "a finite number", "length": "a whole number of slots above 0, or a duration"}


@dataclass(frozen=True, eq=False)
class Rows:
    """Columns whose times are ticks of one kind. A point among intervals ends where it begins.

    A `request` is None where there is none, and a `length` is text such as 3 or 90m.
    The ticks of a row that is `timeless` are 0.
    """

    kind: TimeKind
    source: Array
    target: Array
    time: Array
    end: Array | None = None
    weight: Float64 | None = None
    request: Array | None = None
    length: Array | None = None
    timeless: Mask | None = None

    def __len__(self) -> int:
        return len(self.time)

    def where(self, keep: Mask) -> "Rows":
        columns: dict[str, Any] = {
            name: one[keep] for name, one in vars(self).items() if isinstance(one, np.ndarray)
        }
        return replace(self, **columns)


@dataclass
class Haul:
    """All that was read for one stream: `parts` that have times, and `wishes` that have none.

    `unusable` counts rows by what is wrong with them, and `examples` has the id of a relationship
    for each fault. `magnitude` is the largest absolute tick outside `parts`, and `zone` is one
    other than UTC in which times are written.
    """

    parts: list[Rows] = field(default_factory=list)
    wishes: list[Rows] = field(default_factory=list)
    unusable: Counter[str] = field(default_factory=Counter)
    examples: dict[str, int] = field(default_factory=dict)
    magnitude: float = 0
    zone: str | None = None
    notes: list[str] = field(default_factory=list)

    def reject(self, fault: str, count: int, example: int | None = None) -> None:
        if count:
            self.unusable[fault] += int(count)
            if example is not None:
                self.examples.setdefault(fault, example)

    def add_group(self, group: Record, columns: Columns) -> None:
        """Take a record of read/groups.cypher."""
        if fault := _fault(group, columns):
            self.reject(f"{columns.what} {fault}", group["count"], group["example"])
            return
        carried, good = self._carried(group, columns)
        source, target = (_ids(group, column) for column in ("source", "target"))
        rows = Rows(TimeKind.NUMBER, source, target, np.zeros(len(source), np.int64), **carried)
        if group["timed"]:
            self._add_timed(group, columns, rows, good)
        else:
            self.wishes.append(rows.where(good))

    def _carried(self, group: Record, columns: Columns) -> tuple[dict[str, Any], Mask]:
        """The group's weights, requests and lengths, and the rows in which all are usable."""
        carried, good = {}, np.ones(group["count"], dtype=np.bool_)
        for role, name in columns.carried.items():
            carried[role] = parsed(role, group[role] or [None] * len(good))
            if role in _MUST_BE and (bad := good & pd.isna(carried[role])).any():
                value = group[role][np.argmax(bad)]
                fault = f"{columns.what} whose {name!r} is not {_MUST_BE[role]}, like {value!r}"
                self.reject(fault, bad.sum())
                good &= ~bad
        return carried, good

    def _add_timed(self, group: Record, columns: Columns, untimed: Rows, usable: Mask) -> None:
        what, time = columns.what, columns.time
        self.zone = self.zone or group["zone"] or zone_in_text(group["time"], group["timeType"])
        ends = {}
        if group["ended"]:
            ends = {kind: rest for kind, *rest in by_kind(group["end"], group["endType"])}
        unread = usable.copy()
        for kind, ticks, fits in by_kind(group["time"], group["timeType"]):
            unread &= ~fits
            rows, good = replace(untimed, kind=kind, time=ticks), fits & usable
            if group["ended"]:
                until, ended = ends.get(kind, (ticks, np.zeros_like(good)))
                in_order = ended & (until >= ticks)
                fault = f"{what} whose {columns.end!r} is before its {time!r}, or of another kind"
                self.reject(fault, (good & ~in_order).sum())
                rows, good = replace(rows, end=until), good & in_order
            self.parts.append(rows.where(good))
        if unread.any():
            text = group["time"][np.argmax(unread)]
            self.reject(
                f"{what} whose {time!r} is text but no ISO time, like {text!r}", unread.sum()
            )

    def rows(self, transaction: Transaction, kind: TimeKind | None, *, skip: bool) -> Rows:
        """The parts of `kind`, or else of the commonest kind, and the wishes, as one.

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
        return _joined(kind, [part for part in self.parts if part.kind is kind], self.wishes)

    def _account(self, transaction: Transaction) -> Iterator[str]:
        for fault, count in self.unusable.items():
            found = []
            if fault in self.examples:
                found = transaction.run(
                    statement("read/relationship"), {"id": self.examples[fault]}
                )
            yield f"{count:,} {fault}" + "".join(f" (such as {row['element']})" for row in found)


def _fault(group: Record, columns: Columns) -> str | None:
    """What the types of a group's values say is wrong with all of its rows."""
    is_wish = columns.wishes and group["timeType"] == group["endType"] == "NULL"
    if not group["timed"] and not is_wish:
        return _unusable(columns.time, group["timeType"])
    if not group["ended"] and (group["endType"] != "NULL" or columns.needs_end):
        return _unusable(columns.end, group["endType"])
    for role, name in columns.carried.items():
        if not group[role] and (role in _MUST_BE or group[f"{role}Type"] != "NULL"):
            return _unusable(name, group[f"{role}Type"])
    return None


def _unusable(name: str | None, value_type: str) -> str:
    found = type_name(value_type)
    if found in ("NULL", "LIST<NOTHING>"):
        return f"with no {name!r}"
    return f"whose {name!r} is {'not finite' if found == 'FLOAT' else f'a {found}'}"


def _ids(group: Record, column: str) -> Array:
    is_text = type_name(group[f"{column}Type"]) == "STRING"
    return np.array(group[column], dtype=object if is_text else np.int64)


def _joined(kind: TimeKind, timed: list[Rows], wishes: list[Rows]) -> Rows:
    def column(arrays: list[Array]) -> Array:
        return np.concatenate([np.empty(0, dtype=np.int64), *arrays])

    parts = [*timed, *wishes]
    intervals = any(part.end is not None for part in parts)
    ends = [part.time if part.end is None else part.end for part in parts]
    carried: dict[str, Any] = {
        role: np.concatenate([getattr(part, role) for part in parts])
        for role in CARRIED
        if parts and getattr(parts[0], role) is not None
    }
    count, with_times = sum(map(len, parts)), sum(map(len, timed))
    return Rows(
        kind,
        column([part.source for part in parts]),
        column([part.target for part in parts]),
        column([part.time for part in parts]),
        column(ends) if intervals else None,
        timeless=np.arange(count) >= with_times if count > with_times else None,
        **carried,
    )
