"""All conflicts in a few integers a candidate, however many conflicts there are."""

from dataclasses import dataclass, replace

import numpy as np

from tempomatch_core.arrays import Array, Int32, Int64, Mask
from tempomatch_core.jit import compiled
from tempomatch_core.model.problem import Problem
from tempomatch_core.model.resources import Resources, resources
from tempomatch_core.model.rules import ENDLESS


@dataclass(frozen=True, eq=False)
class Rows:
    """The *rows* of a problem: at each resource, the maximal sets of candidates that share a slot.

    A matching is a set with at most `limits[r]` candidates in each row r. The rows of a resource
    are in time order, so a candidate lies in a contiguous range of them, its *span*. `spans[c]`
    holds a begin and an exclusive end for each *side* of candidate c: its source, its target, and
    then whatever else it holds. `kinds` has the number of sides of each kind of resource.

    In the plain problem every limit is 1 and no span is empty. In any other, kept pairings are
    taken off the limits, and rows that have room for all their candidates are left out.
    """

    spans: Int32
    limits: Int32
    kinds: tuple[int, ...] = (2,)

    @classmethod
    def of(cls, problem: Problem) -> "Rows":
        """O(m) memory for m candidates, and in the plain problem O(m) time."""
        if problem.is_plain:
            spans = np.empty((len(problem), 4), dtype=np.int32)
            count = _span(*incidence(problem), problem.start, problem.delta, spans)
            return cls(spans, np.ones(count, dtype=np.int32))
        start = problem.with_kept().start
        since = start - start.min(initial=ENDLESS)
        parts, limits, count = [], [], 0
        for kind in resources(problem):
            spans, room = _of_kind(kind, since, len(problem))
            spans += count
            count += len(room)
            parts.append(spans)
            limits.append(room)
        kinds = tuple(part.shape[1] // 2 for part in parts)
        return cls(np.hstack(parts), np.concatenate(limits), kinds)

    @property
    def count(self) -> int:
        return len(self.limits)

    @property
    def widths(self) -> Int32:
        """The number of rows in each span, by candidate and side."""
        return self.spans[:, 1::2] - self.spans[:, ::2]

    def entries(self) -> int:
        """The number of ones in the matrix of rows by candidates."""
        return int(self.spans[:, 1::2].sum(dtype=np.int64) - self.spans[:, ::2].sum(dtype=np.int64))

    def by_candidate(self) -> tuple[Int32, Int32]:
        """That matrix in compressed columns: each candidate's offset, and the row numbers."""
        lengths = self.widths.ravel()
        offsets = np.concatenate([[0], np.cumsum(lengths)]).astype(np.int32)
        numbers = np.repeat(self.spans[:, ::2].ravel() - offsets[:-1], lengths)
        numbers += np.arange(len(numbers), dtype=np.int32)
        return offsets[:: sum(self.kinds)].copy(), numbers

    def loads(self, which: Array | slice) -> Int32:
        """How many of these candidates are in each row."""
        begins, ends = self._edges(which)
        begins -= ends
        return np.cumsum(begins, out=begins)[:-1]

    def meeting(self, marked: Mask) -> Mask:
        """Mark the candidates that are in a marked row."""
        return self._only(marked).widths.sum(axis=1) > 0

    def subset(self, which: Array | slice, fixed: Int64 | None = None) -> "Rows":
        """The rows of these candidates alone, beside the pairings `fixed`. O(candidates + rows).

        A row goes if it has room for all, or if a neighbour has all its members and no more room.
        """
        limits = self.limits if fixed is None else self.limits - self.loads(fixed)
        rows = replace(self, spans=self.spans[which], limits=limits)
        rows = rows._only(rows.loads(slice(None)) > limits)
        for edge, step in ((1, 1), (0, -1)):
            is_edge = rows._edges(slice(None))[edge] > 0
            is_tighter = rows.limits < np.roll(rows.limits, -step)
            rows = rows._only(is_edge[edge : rows.count + edge] | is_tighter)
        return rows

    def _edges(self, which: Array | slice) -> Int32:
        """How many of these candidates' spans begin at each row, and how many end before it."""
        edges = np.zeros((2, self.count + 1), dtype=np.int32)
        _count_edges(self.spans[which].reshape(-1, 2), edges)
        return edges

    def _only(self, keep: Mask) -> "Rows":
        if keep.all():
            return self
        number = np.zeros(self.count + 1, dtype=np.int32)
        np.cumsum(keep, out=number[1:])
        return replace(self, spans=number[self.spans], limits=self.limits[keep])


def incidence(problem: Problem) -> tuple[Int64, Int32]:
    """List the candidates at each vertex in time order, as *ends*.

    The end of candidate c at its source is 2c, and at its target 2c + 1.
    Those at vertex v are `ends[offsets[v] : offsets[v + 1]]`.
    """
    # Counted two places on, so that filling the lists leaves each offset where it belongs.
    offsets = np.zeros(problem.vertex_count + 2, dtype=np.int64)
    ends = np.empty(2 * len(problem), dtype=np.int32)
    _list_ends(problem.source, problem.target, offsets, ends)
    return offsets[:-1], ends


@compiled
def _list_ends(source: Int32, target: Int32, offsets: Int64, ends: Int32) -> None:
    for candidate in range(len(source)):
        offsets[source[candidate] + 2] += 1
        offsets[target[candidate] + 2] += 1
    for vertex in range(len(offsets) - 2):
        offsets[vertex + 2] += offsets[vertex + 1]
    for end in range(len(ends)):
        vertex = target[end >> 1] if end & 1 else source[end >> 1]
        ends[offsets[vertex + 1]] = end
        offsets[vertex + 1] += 1


@compiled
def _span(offsets: Int64, ends: Int32, start: Int64, delta: int, spans: Int32) -> int:
    """Slide a window of `delta` slots along each vertex: it is a row whenever it has grown."""
    count = 0
    for vertex in range(len(offsets) - 1):
        ahead, stop = offsets[vertex], offsets[vertex + 1]
        for at in range(ahead, stop):
            grew = False
            while ahead < stop and start[ends[ahead] >> 1] - start[ends[at] >> 1] < delta:
                spans[ends[ahead] >> 1, 2 * (ends[ahead] & 1)] = count
                ahead += 1
                grew = True
            count += grew
            spans[ends[at] >> 1, 2 * (ends[at] & 1) + 1] = count
    return count


def _of_kind(kind: Resources, since: Int64, count: int) -> tuple[Int32, Int32]:
    """The spans of the first `count` holders in the rows of one kind, and the limits of those."""
    sides, held = len(kind.held), kind.held.T.flatten()
    begin = np.repeat(since, sides)
    end = begin + np.minimum(kind.slots.T.ravel(), ENDLESS - begin)
    coming, going = (
        grouped(held, np.argsort(times, kind="stable"), len(kind.limit)) for times in (begin, end)
    )
    limit = np.minimum(kind.limit, len(held))
    # Gathered here in one go, which the processor does far faster than between the sweep's tests.
    begin, end = begin[coming], end[going]
    spans = np.zeros((len(held), 2), dtype=np.int32)
    room = _swept(held[coming], begin, end, coming, going, limit, sides * count, spans)
    return spans[: sides * count].reshape(count, 2 * sides), room


@compiled
def _count_edges(spans: Int32, edges: Int32) -> None:
    for span in range(len(spans)):
        is_there = spans[span, 0] < spans[span, 1]
        edges[0, spans[span, 0]] += is_there
        edges[1, spans[span, 1]] += is_there


@compiled
def grouped(keys: Int32, order: Int64, count: int) -> Int32:
    """`order`, sorted stably by its keys, which are below `count`. Negative keys are left out."""
    offsets = np.zeros(count + 1, dtype=np.int64)
    for key in keys:
        if key >= 0:
            offsets[key + 1] += 1
    for key in range(count):
        offsets[key + 1] += offsets[key]
    result = np.empty(offsets[count], dtype=np.int32)
    for index in order:
        if keys[index] >= 0:
            result[offsets[keys[index]]] = index
            offsets[keys[index]] += 1
    return result


@compiled
def _swept(
    held: Int32,
    begin: Int64,
    end: Int64,
    coming: Int32,
    going: Int32,
    limit: Int64,
    kept_from: int,
    spans: Int32,
) -> Int32:
    """Sweep each resource's intervals: there is a row wherever one ends after another has begun.

    `held` and `begin` are in the order of `coming`, and `end` in that of `going`.
    Fills in `spans`, and returns the rows' limits.
    """
    room = np.empty(len(coming), dtype=np.int32)
    count = ahead = kept = 0
    for gone, leaver in enumerate(going):
        before = ahead
        while ahead < len(coming) and held[ahead] == held[gone]:
            if ahead > gone and begin[ahead] >= end[gone]:
                break
            spans[coming[ahead], 0] = count
            kept += coming[ahead] >= kept_from
            ahead += 1
        left = max(limit[held[gone]] - kept, 0)
        if ahead > before and ahead - gone - kept > left:
            room[count] = left
            count += 1
        spans[leaver, 1] = count
        kept -= leaver >= kept_from
    return room[:count]
