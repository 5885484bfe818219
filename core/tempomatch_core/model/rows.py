"""All conflicts in four integers a candidate, however many conflicts there are."""

from dataclasses import dataclass

import numpy as np

from tempomatch_core.arrays import Int32, Int64
from tempomatch_core.jit import compiled
from tempomatch_core.model.problem import Problem


@dataclass(frozen=True, eq=False)
class Rows:
    """The *rows* of a problem: at each vertex, the maximal sets of candidates that all conflict.

    A matching is a set with at most one candidate in each row. At one vertex the candidates are
    intervals of equal length, so its rows are in time order and a candidate lies in a contiguous
    range of them. `spans[c]` holds the two ranges of candidate c, each as begin and exclusive
    end: first at its source, then at its target.
    """

    spans: Int32
    count: int

    @classmethod
    def of(cls, problem: Problem) -> "Rows":
        """O(m) time and memory for m candidates."""
        offsets, ends = incidence(problem)
        return cls(*_spans(offsets, ends, problem.start, problem.delta))

    def entries(self) -> int:
        """The number of ones in the matrix of rows by candidates."""
        return int(self.spans[:, 1::2].sum(dtype=np.int64) - self.spans[:, ::2].sum(dtype=np.int64))

    def by_candidate(self) -> tuple[Int32, Int32]:
        """That matrix in compressed columns: each candidate's offset, and the row numbers."""
        begins = self.spans[:, ::2].ravel()
        lengths = self.spans[:, 1::2].ravel() - begins
        offsets = np.concatenate([[0], np.cumsum(lengths)]).astype(np.int32)
        numbers = np.repeat(begins - offsets[:-1], lengths)
        numbers += np.arange(len(numbers), dtype=np.int32)
        return offsets[::2].copy(), numbers


def incidence(problem: Problem) -> tuple[Int64, Int32]:
    """List the candidates at each vertex in time order, as *ends*.

    The end of candidate c at its source is 2c, and at its target 2c + 1.
    Those at vertex v are `ends[offsets[v] : offsets[v + 1]]`.
    """
    return _incidence(problem.source, problem.target, problem.vertex_count)


@compiled
def _incidence(source: Int32, target: Int32, vertex_count: int) -> tuple[Int64, Int32]:
    # Counted two places on, so that filling the lists leaves each offset where it belongs.
    offsets = np.zeros(vertex_count + 2, dtype=np.int64)
    for candidate in range(len(source)):
        offsets[source[candidate] + 2] += 1
        offsets[target[candidate] + 2] += 1
    for vertex in range(vertex_count):
        offsets[vertex + 2] += offsets[vertex + 1]
    ends = np.empty(2 * len(source), dtype=np.int32)
    for end in range(len(ends)):
        vertex = target[end >> 1] if end & 1 else source[end >> 1]
        ends[offsets[vertex + 1]] = end
        offsets[vertex + 1] += 1
    return offsets[:-1], ends


@compiled
def _spans(offsets: Int64, ends: Int32, start: Int64, delta: int) -> tuple[Int32, int]:
    """Slide a window of `delta` slots along each vertex: it is a row whenever it has grown."""
    spans = np.empty((len(start), 4), dtype=np.int32)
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
    return spans, count
