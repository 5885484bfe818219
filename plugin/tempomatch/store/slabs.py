"""Read the window of one relationship type as columns, a slab at a time."""

from bisect import bisect_left
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import ceil
from typing import Any

import numpy as np

from tempomatch.store.layouts import Layout
from tempomatch.store.rows import Haul, Rows
from tempomatch.store.transaction import Transaction
from tempomatch_core.time.kinds import TimeKind
from tempomatch_core.time.window import Window
from tempomatch_cypher.schema import hint, is_indexed
from tempomatch_cypher.statements import NOTHING, Cypher, escape, statement
from tempomatch_loaders.graph.relationship_types import Extremes, extremes
from tempomatch_loaders.graph.times import as_parameter, from_ticks, to_ticks

# A record's columns are all in the server's heap at once, at about 100 bytes a relationship.
SLAB = 500_000
# An index leaves out relationships with no time, and only a scan finds them. Up to this size
# a type is scanned even for a narrow window.
ALWAYS_SCANNED = 50_000
# A type this small is read as if it had an index, which saves asking.
ANY_PLAN_WILL_DO = 5_000


@dataclass(frozen=True)
class Range:
    """The ticks from `first` to `last`, both included."""

    kind: TimeKind
    first: float
    last: float

    @property
    def parts(self) -> dict[str, Cypher]:
        return {name: from_ticks(f"${name}", self.kind) for name in ("first", "last")}

    @property
    def parameters(self) -> dict[str, Any]:
        """A little wider, since Neo4j has nanoseconds and orders equal instants by offset."""
        before, after = self.kind is TimeKind.ZONED, self.kind is not TimeKind.NUMBER
        return {"first": self.first - before, "last": self.last + after}


@dataclass(frozen=True)
class TypeReader:
    """Reads one type into `haul`. With `expects_wishes`, it always looks for untimed rows."""

    transaction: Transaction
    layout: Layout
    haul: Haul
    expects_wishes: bool = False

    @cached_property
    def indexed(self) -> bool:
        layout = self.layout
        return layout.size <= ANY_PLAN_WILL_DO or is_indexed(
            self.transaction, layout.type, layout.time
        )

    def extremes(self) -> Extremes | None:
        """The range of the type's times, or None if it has none."""
        of = self.layout
        return extremes(
            self.transaction, of.type, of.time, of.labels, of.places, indexed=self.indexed
        )

    def read_all(self) -> None:
        """Read times of any type, and account for every relationship."""
        self._read_parts(NOTHING, {})

    def read_untimed(self) -> None:
        """Read the relationships that have no time."""
        self._read_parts(statement("read/no_time", time=self.layout.time), {})

    def read_window(self, ends: Extremes, kind: TimeKind, window: Window) -> None:
        """Read at least a window of times of one kind, and account for those without a time."""
        before = self._rows_read()
        self.seek(ends, kind, window)
        self._count_untimed(self._rows_read() - before, is_whole=window == Window())

    def seek(self, ends: Extremes, kind: TimeKind, window: Window) -> None:
        """Read at least a window of times of one kind."""
        span, reaching = self._ranges(ends, kind, window)
        is_plain = self.layout.end is None and not self.layout.columns.carried
        if is_plain and (self.indexed or self.layout.size < SLAB):
            self._read_slabs(span)
        else:
            self._read_range(span, reaching)

    def sample(self, ends: Extremes, kind: TimeKind, window: Window, every: int) -> None:
        """Read one in `every` of what `read_window` would, but account for all that is unusable."""
        where, parameters = self._where(*self._ranges(ends, kind, window))
        drawn = replace(self, haul=Haul())
        drawn._read_part(where, parameters, every, 0)
        self.haul.parts += drawn.haul.parts
        self.haul.zone = self.haul.zone or drawn.haul.zone
        if self.layout.end is not None:
            misended = statement("read/misended", range=where, time=self.layout.time)
            self._read_part(misended, parameters, 1, 0)
        if not self.layout.is_all_timed:
            about = min(every * drawn._rows_read(), self.layout.size - 1)
            self._count_untimed(about, is_whole=window == Window())

    def _ranges(self, ends: Extremes, kind: TimeKind, window: Window) -> tuple[Range, Range]:
        """Where the rows of a window begin, and where they reach. Intervals may begin earlier."""
        first = ends.first if window.start is None else _within(window.start, ends)
        last = ends.last if window.end is None else _within(window.end, ends)
        begins = first if self.layout.end is None else ends.first
        return Range(kind, begins, last), Range(kind, first, last)

    def _read_slabs(self, span: Range) -> None:
        ticks = to_ticks("time", span.kind)
        zone = statement("time/zone", value=Cypher("time"))
        text = statement(
            "read/slab",
            **self.layout.parts,
            **span.parts,
            hint=self._hint(ranged=True),
            ticks=ticks,
            zone=zone if span.kind is TimeKind.ZONED else Cypher("null"),
        )
        while True:
            (slab,) = self.transaction.run(text, span.parameters | {"limit": SLAB})
            times, self.haul.zone = slab["time"], self.haul.zone or slab["zone"]
            full = len(times) == SLAB
            if full and times[-1] <= span.first:
                self._read_range(span, reaching=span)
                return
            # A full slab may have only some of the rows at its last time. The next has them all.
            keep = slice(
                bisect_left(times, span.first), bisect_left(times, times[-1]) if full else None
            )
            source, target = (np.array(slab[end], dtype=np.int64) for end in ("source", "target"))
            if len(time := np.array(times)[keep]):
                self.haul.parts.append(Rows(span.kind, source[keep], target[keep], time))
            if not full:
                return
            span = replace(span, first=times[-1])

    def _read_range(self, span: Range, reaching: Range) -> None:
        """Read what slabs in time order cannot: more columns, one crowded instant, no index."""
        read = len(self.haul.parts)
        self._read_parts(*self._where(span, reaching))
        self.haul.parts[read:] = [
            rows.where(rows.time >= span.first) for rows in self.haul.parts[read:]
        ]

    def _where(self, span: Range, reaching: Range) -> tuple[Cypher, dict[str, Any]]:
        since = from_ticks("$reaching", span.kind)
        where = statement("read/range", time=self.layout.time, **span.parts, reaching=since)
        return where, span.parameters | {"reaching": reaching.parameters["first"]}

    def _read_parts(self, where: Cypher, parameters: dict[str, Any]) -> None:
        parts = ceil(self.layout.size / SLAB)
        for part in range(parts):
            self._read_part(where, parameters, parts, part)

    def _read_part(self, where: Cypher, parameters: dict[str, Any], parts: int, part: int) -> None:
        layout = self.layout
        ends = (statement("read/node_id", node=Cypher(end)) for end in ("source", "target"))
        text = statement(
            "read/part",
            **layout.parts,
            hint=self._hint(ranged=bool(parameters)),
            range=where,
            values=layout.columns.values(lambda name: Cypher(f"r.{escape(name)}")),
            groups=layout.columns.groups(*ends),
        )
        which = {"parts": parts, "part": part, "end": layout.end}
        for group in self.transaction.run(text, parameters | which):
            self.haul.add_group(group, layout.columns)

    def _count_untimed(self, read: int, *, is_whole: bool) -> None:
        layout = self.layout
        if read == layout.size:
            return
        is_scanned = is_whole or layout.size <= max(ALWAYS_SCANNED, 2 * read)
        if layout.columns.wishes and (is_scanned or self.expects_wishes):
            self.read_untimed()
        elif is_scanned:
            text = statement("read/untimed", **layout.parts, hint=layout.scan)
            (row,) = self.transaction.run(text)
            fault = f"{layout.columns.what} with no {layout.time!r}"
            self.haul.reject(fault, row["count"], row["example"])
        elif not layout.is_all_timed:
            self.haul.notes.append(
                f"Any {layout.type} relationships with no {layout.time!r} are in no window. "
                "To count them, run `tempomatch inspect`."
            )

    def _rows_read(self) -> int:
        return sum(map(len, self.haul.parts))

    def _hint(self, *, ranged: bool) -> Cypher:
        return hint("seek", **self.layout.parts) if ranged and self.indexed else self.layout.scan


def _within(bound: Fraction, ends: Extremes) -> float:
    return min(max(as_parameter(bound), ends.first), ends.last)
