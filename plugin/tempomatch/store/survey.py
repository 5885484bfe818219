"""Relationship types as several readers share them: one samples, and each reads a range."""

from dataclasses import dataclass, replace
from itertools import count
from math import ceil, isqrt

import numpy as np

from tempomatch.store.beside import RULE_PROPERTIES
from tempomatch.store.layouts import Layout, layouts_of
from tempomatch.store.relationships import haul_for, origin_of
from tempomatch.store.rows import Haul, Rows
from tempomatch.store.slabs import TypeReader
from tempomatch.store.streams import stream_of_haul
from tempomatch.store.transaction import Transaction
from tempomatch.store.vertices import GraphStream
from tempomatch_core.arrays import Array, Int32
from tempomatch_core.options import Options
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.kinds import TimeKind
from tempomatch_core.time.window import Window
from tempomatch_loaders.graph.relationship_types import Extremes


@dataclass(frozen=True)
class Types:
    """Relationship types whose times are all of one kind, each with the range of its times."""

    kind: TimeKind
    layouts: list[Layout]
    ranges: list[Extremes]

    @property
    def magnitude(self) -> float:
        return max(abs(tick) for ends in self.ranges for tick in (ends.first, ends.last))

    def read(self, transaction: Transaction, window: Window) -> Rows:
        """At least the usable rows that touch a window, with Neo4j's ids for their nodes."""
        haul = Haul()
        for layout, ends in zip(self.layouts, self.ranges, strict=True):
            TypeReader(transaction, layout, haul).seek(ends, self.kind, window)
        haul.unusable.clear()  # `sample_types` accounts for them, once.
        return haul.rows(transaction, self.kind, skip=True)


def seekable_types(transaction: Transaction, options: Options) -> Types | None:
    """The types that the options name, if they are plain timed edges of which a range is sought.

    None for a query, for times that are text, lists or mixed, and for all that needs more than
    the ends and the times of the relationships.
    """
    more = ("query", "rows", "parameters", "availability", "busy", "keep_run", *RULE_PROPERTIES)
    if options.given(*more):
        return None
    layouts = layouts_of(transaction, options)
    if any(one.columns.carried or one.places or one.bipartite for one in layouts):
        return None
    ranges = []
    for layout in layouts:
        ends = TypeReader(transaction, layout, Haul()).extremes()
        if ends is None or layout.loaded.get("wishes"):
            return None
        ranges.append(ends)
    kind, *others = {ends.kind for ends in ranges}
    # No worker would read a row without a time, so the sample counts those as faults.
    timed = [replace(one, columns=replace(one.columns, wishes=False)) for one in layouts]
    return None if kind is None or others else Types(kind, timed, ranges)


def sample_types(
    transaction: Transaction, types: Types, options: Options, most: int
) -> tuple[GraphStream, int, list[str]]:
    """One in so many rows of the options' window, that number, and notes on all of its rows."""
    # Types that were created in turns have their ids in a pattern, which a prime does not follow.
    least = ceil(sum(layout.size for layout in types.layouts) / most)
    every = next(n for n in count(least) if all(n % d for d in range(2, isqrt(n) + 1)))
    window = Window.of(Clock.of(types.kind, types.magnitude, options), options)
    haul = replace(haul_for(types.layouts), magnitude=types.magnitude)
    for layout, ends in zip(types.layouts, types.ranges, strict=True):
        TypeReader(transaction, layout, haul).sample(ends, types.kind, window, every)
    return (
        stream_of_haul(transaction, haul, types.kind, origin_of(types.layouts), options),
        every,
        haul.notes,
    )


def name_nodes(
    transaction: Transaction, types: Types, ids: Array, options: Options, notes: list[str]
) -> tuple[GraphStream, Int32]:
    """A stream whose vertices are the nodes with these ids of Neo4j's, and the index of each."""
    loops = Rows(types.kind, ids, ids, np.zeros(len(ids), dtype=np.int64))
    haul = Haul([loops], magnitude=types.magnitude, notes=list(notes))
    stream = stream_of_haul(transaction, haul, types.kind, origin_of(types.layouts), options)
    return stream, stream.source
