"""Vertex appearances: a vertex in one slot, or in one window of slots."""

import numpy as np

from tempomatch_core.arrays import Int32, Int64
from tempomatch_core.jit import compiled
from tempomatch_core.model.problem import Problem


def appearances(problem: Problem, period: Int64) -> tuple[Int32, int]:
    """Number the (vertex, period) pairs that the candidates touch, and count them.

    `period` has a value for each candidate and never falls. Row 0 of the answer has the
    appearances of the sources, and row 1 those of the targets.
    """
    ends = np.empty((2, len(problem)), dtype=np.int32)
    latest = np.full(problem.vertex_count, -1, dtype=np.int32)
    return ends, _number(problem.source, problem.target, period, latest, ends)


@compiled
def _number(source: Int32, target: Int32, period: Int64, latest: Int32, ends: Int32) -> int:
    count = first_of_period = 0
    for candidate in range(len(period)):
        if candidate and period[candidate] != period[candidate - 1]:
            first_of_period = count
        for side, vertex in ((0, source[candidate]), (1, target[candidate])):
            if latest[vertex] < first_of_period:
                latest[vertex] = count
                count += 1
            ends[side, candidate] = latest[vertex]
    return count
