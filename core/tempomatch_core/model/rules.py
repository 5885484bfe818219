"""The rules of a problem, counted in slots."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from tempomatch_core.arrays import Array, Int64

# As a limit: none. As a number of slots: all of time.
ENDLESS = int(np.iinfo(np.int64).max)


class Quota(NamedTuple):
    """At most `most` starts in any `window` slots."""

    most: int
    window: int = ENDLESS


class VertexQuota(NamedTuple):
    """A quota for each vertex. `most` is ENDLESS for those that have none."""

    most: Int64
    window: Int64


@dataclass(frozen=True, eq=False)
class Rules:
    """What a matching must keep to. The arrays have a value for each vertex.

    A pairing holds each of its vertices for `max(length + rest, delta)` slots, and at most
    `capacity` pairings hold a vertex in any slot. `resources` puts all rules in that one form.
    """

    capacity: Int64
    rest: Int64
    per_vertex: tuple[VertexQuota, ...] = ()
    per_pair: tuple[Quota, ...] = ()
    at_once: int | None = None

    @classmethod
    def plain(cls, vertex_count: int) -> "Rules":
        """The papers' one rule: nobody is booked twice."""
        return cls(np.ones(vertex_count, np.int64), np.zeros(vertex_count, np.int64))

    def of_vertices(self, which: Array) -> "Rules":
        """The same rules, where vertex v is the one that was `which[v]`."""
        quotas = tuple(VertexQuota(most[which], window[which]) for most, window in self.per_vertex)
        return replace(
            self, capacity=self.capacity[which], rest=self.rest[which], per_vertex=quotas
        )
