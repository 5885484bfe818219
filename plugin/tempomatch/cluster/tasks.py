"""What runs on a worker: read some slots, and solve a slab or a seam."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil, floor
from time import perf_counter

import numpy as np
import pandas as pd

from tempomatch.cluster.plan import Slab, Span
from tempomatch.cluster.survey import Reader
from tempomatch.cluster.workers import stop_of
from tempomatch.solvers.search import Monitor, Search
from tempomatch.solvers.table import algorithm_named
from tempomatch.store.rows import Rows
from tempomatch_core.arrays import Array, Mask
from tempomatch_core.model.candidates import candidates, longest_run
from tempomatch_core.model.components import component_labels
from tempomatch_core.model.problem import Problem
from tempomatch_core.model.stream import Stream, TimedEdges
from tempomatch_core.options import SolverOptions
from tempomatch_core.time.grid import Grid
from tempomatch_core.time.window import Window

_ROUNDING = Fraction(1, 2**48)


@dataclass(frozen=True)
class Model:
    """The problem that a job poses, without its rows."""

    grid: Grid
    window: Window
    gamma: int
    delta: int

    def needs(self, starts: Span) -> Span:
        """The slots whose timed edges make the candidates that start in a span."""
        return starts.widened(0, self.gamma - 1)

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


@dataclass(frozen=True, eq=False)
class Pairings:
    """Pairings whose vertices index `ids`, the source's own names for them."""

    ids: Array
    chosen: Problem


@dataclass(frozen=True, eq=False)
class Outcome:
    """What a task found. The `counts` of all slabs add up to those of the stream.

    The ids of its pairings are all that have a timed edge in what it read.
    `longest_run` is known only if it has no candidate. `extremes` are the first and the last
    start of its candidates, if it has any.
    """

    pairings: Pairings
    upper_bound: int
    counts: Counter[str]
    longest_run: int
    extremes: list[int]
    seconds: dict[str, float]


@dataclass(frozen=True, eq=False)
class Task:
    """A search by the job of this name, among rows that `reader` gives."""

    job: str
    model: Model
    reader: Reader
    options: SolverOptions

    def slab(self, slab: Slab) -> Outcome:
        """Solve the candidates of a slab as if there were no others."""
        return self._solve(slab.with_borders, slab.own, lambda found, _: _owned(found, slab))

    def seam(self, seam: Span, fixed: Pairings) -> Outcome:
        """Solve the candidates of a seam that conflict with none of the pairings around it."""
        return self._solve(seam, seam, lambda found, ids: _free(found, ids, seam, fixed))

    def _solve(self, starts: Span, own: Span, keep: Callable[[Problem, Array], Mask]) -> Outcome:
        model, began = self.model, perf_counter()
        stream = model.window.cut(_numbered(self.reader()))
        read = perf_counter()
        edges, counts = _timed_edges(stream, model.grid, model.needs(starts), own)
        ids, edges = _without_unlinked(stream.vertices, edges)
        del stream
        problem = candidates(edges, model.gamma, model.delta)
        longest = 0 if len(problem) else longest_run(edges)
        del edges
        problem = problem.subset(keep(problem, ids))
        counts["candidates"] = len(problem)
        built = perf_counter()
        search = Search(self.options, Monitor(stop=stop_of(self.job)))
        solution = algorithm_named(self.options.algorithm).solve(problem, search)
        seconds = {"read": read - began, "build": built - read, "solve": search.elapsed}
        pairings = Pairings(ids, problem.subset(solution.chosen))
        extremes = problem.start[:1].tolist() + problem.start[-1:].tolist()
        return Outcome(pairings, solution.upper_bound, counts, longest, extremes, seconds)


def _numbered(rows: Rows) -> Stream:
    codes, ids = pd.factorize(np.concatenate([rows.source, rows.target]), sort=True)
    source, target = np.split(codes.astype(np.int32), 2)
    return Stream(ids, source, target, rows.time, rows.kind, magnitude=0, end=rows.end)


def _timed_edges(
    stream: Stream, grid: Grid, slots: Span, own: Span
) -> tuple[TimedEdges, Counter[str]]:
    """The timed edges in `slots`, and a count of what is in `own`. A loop is where it begins."""
    first = grid.slots(stream.time)
    last = first if stream.end is None else grid.last_slots(stream.time, stream.end)
    is_loop = stream.source == stream.target
    loops = np.count_nonzero(is_loop & own.holds(first))
    keep = ~is_loop & (first < slots.end) & (last >= slots.first)
    ends, count = (stream.source[keep], stream.target[keep]), len(stream.vertices)
    if stream.end is None:
        edges = TimedEdges.of(*ends, first[keep], count)
        linked = np.count_nonzero(keep & own.holds(first))
    else:
        first, last = np.maximum(first[keep], slots.first), np.minimum(last[keep], slots.end - 1)
        edges = TimedEdges.of_intervals(*ends, first, last, count)
        inside = (first < own.end) & (last >= own.first)
        linked = (np.minimum(last, own.end - 1) - np.maximum(first, own.first) + 1)[inside].sum()
    distinct = int(np.count_nonzero(own.holds(edges.slot)))
    return edges, Counter(timed_edges=distinct, loops=int(loops), repeats=int(linked) - distinct)


def _without_unlinked(ids: Array, edges: TimedEdges) -> tuple[Array, TimedEdges]:
    linked = edges.linked()
    index, ids = np.cumsum(linked, dtype=np.int32) - 1, ids[linked]
    source, target = index[edges.source], index[edges.target]
    return ids, replace(edges, source=source, target=target, vertex_count=len(ids))


def _owned(problem: Problem, slab: Slab) -> Mask:
    """Mark the candidates that are this slab's, of those in it and in its borders."""
    owned = slab.own.holds(problem.start)
    before, after = (border.among(problem.start) for border in (slab.before, slab.after))
    owned[before] = _goes_later(problem.subset(before), slab.before, slab.own.first)
    owned[after] = ~_goes_later(problem.subset(after), slab.after, slab.own.end)
    return owned


def _goes_later(problem: Problem, border: Span, cut: int) -> Mask:
    """Mark the candidates of a border that belong to the slab after its cut.

    Both neighbours see the same border and so decide alike. A component is split at the cut only
    if its conflicts may go on beyond both ends of the border. Any other goes whole to one side,
    where it costs neither a pairing nor anything of the bound.
    """
    labels = component_labels(problem)
    inner = border.widened(1 - problem.delta, 1 - problem.delta)
    reaches_back = np.isin(labels, labels[problem.start < inner.first])
    reaches_on = np.isin(labels, labels[problem.start >= inner.end])
    return ~reaches_back | (reaches_on & (problem.start >= cut))


def _free(problem: Problem, ids: Array, seam: Span, fixed: Pairings) -> Mask:
    """Mark the candidates that conflict with none of `fixed`.

    Those lie within `delta` of the seam, so each vertex has at most one on either side.
    """
    free = np.ones(len(problem), dtype=np.bool_)
    is_before = fixed.chosen.start < seam.first
    for side in (fixed.chosen.subset(is_before), fixed.chosen.subset(~is_before)):
        booked = pd.Index(fixed.ids[np.concatenate([side.source, side.target])]).get_indexer(ids)
        starts = np.tile(side.start, 2)
        for booking in (booked[problem.source], booked[problem.target]):
            at = np.flatnonzero(booking >= 0)
            free[at] &= np.abs(problem.start[at] - starts[booking[at]]) >= problem.delta
    return free
