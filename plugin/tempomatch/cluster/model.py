"""The problem that a job poses, without its rows, and how far its rules reach in time."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import ceil, floor

import numpy as np

from tempomatch.cluster.plan import Span
from tempomatch.cluster.survey import Reader
from tempomatch_core.arrays import Array
from tempomatch_core.model.links import Links
from tempomatch_core.model.problem import Problem
from tempomatch_core.model.resources import resources
from tempomatch_core.model.rules import ENDLESS
from tempomatch_core.time.grid import Grid
from tempomatch_core.time.window import Window

_ROUNDING = Fraction(1, 2**48)


@dataclass(frozen=True, eq=False)
class Posed:
    """The candidates that lie in some slots. Their vertices index `ids`, which all are linked.

    `longest_run` is known only if there is no candidate. `whole` has the slots that each pair's
    intervals cover whole, where the timed edges are more than those. `read` is the moment, by
    `perf_counter`, at which the rows were at hand.
    """

    ids: Array
    problem: Problem
    counts: Counter[str]
    longest_run: int
    whole: Links | None
    read: float


@dataclass(frozen=True, eq=False)
class Model:
    """What the caller and all workers agree on.

    Attributes
    ----------
    like
        The problem without any candidate. It has at least one vertex.
    longest
        The most slots that a candidate lasts.
    pose
        Reads rows, finds their candidates that lie in one span, and counts what is in another.
    """

    grid: Grid
    window: Window
    like: Problem
    longest: int
    pose: Callable[[Reader, Span, Span], Posed]

    @cached_property
    def reach(self) -> int:
        """Candidates that start this many slots apart never count against the same limit."""
        return max(
            int(kind.slots[kind.limit[kind.held] < ENDLESS].max(initial=self.like.delta))
            for kind in resources(_probe(self.like, self.longest))
        )

    def needs(self, starts: Span) -> Span:
        """The slots whose rows make the timed edges in a span, and the candidates that start in it.

        A moment that has a length of its own links the slots after it too.
        """
        return starts.widened(0 if self.like.length is None else self.longest - 1, self.longest - 1)

    def to_read(self, starts: Span) -> Window:
        """At least the ticks of those slots, as far as they are in the job's window."""
        grid, slots, window = self.grid, self.needs(starts), self.window
        start, end = (grid.origin + slot * grid.step for slot in (slots.first, slots.end))
        # A wall clock is less than a day from UTC, and floats round at a slot's edge.
        slack = grid.calendar * grid.clock.day + abs(grid.origin) * _ROUNDING
        start, end = start - slack - abs(start) * _ROUNDING, end + slack + abs(end) * _ROUNDING
        if grid.step >= 1:  # Neo4j makes no date of a fraction of a tick.
            start, end = Fraction(floor(start)), Fraction(ceil(end))
        return Window(
            start if window.start is None else max(start, window.start),
            end if window.end is None else min(end, window.end),
        )


def with_vertices_of(problem: Problem, which: Array) -> Problem:
    """The problem with a vertex for each of `which`, that has the rules of that one."""
    rules = None if problem.rules is None else problem.rules.of_vertices(which)
    return replace(problem, vertex_count=len(which), rules=rules)


def most_pairings(like: Problem, slots: int) -> int:
    """How many pairings the vertices of a problem could start in so many slots, at most."""
    return min(
        int(kind.limit.sum(dtype=np.float64)) // 2 * ((slots - 1) // int(kind.slots.min()) + 1)
        for kind in resources(_probe(like, like.gamma))
        if len(kind.held) == 2
    )


def _probe(like: Problem, length: int) -> Problem:
    """A candidate of this length at each vertex, to see what the rules have it hold."""
    each = np.arange(like.vertex_count, dtype=np.int32)
    start, lengths = np.zeros(len(each), dtype=np.int64), np.full(len(each), length)
    return replace(like, source=each, target=each, start=start, length=lengths)
