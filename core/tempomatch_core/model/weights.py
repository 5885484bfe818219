"""What a candidate takes from the rows that it touches: its weight, and its direction."""

from dataclasses import replace

import numpy as np

from tempomatch_core.arrays import Array, Float64, Int32, Int64, distinct_rows, run_starts
from tempomatch_core.jit import compiled
from tempomatch_core.model.links import Links
from tempomatch_core.model.problem import Problem
from tempomatch_core.model.rules import ENDLESS
from tempomatch_core.model.spans import positions


def weighed(problem: Problem, rows: Links) -> Problem:
    """Give each candidate the total weight of the rows that it touches, and the first's direction.

    The rows are in the order that decides which is first. O(m log m), whatever `gamma` is.
    """
    if rows.weight is None and rows.flipped is None:
        return problem
    order, row, first, stop = _touched(problem, rows)

    def folded(values: Array, *, greatest: bool) -> Float64:
        found = np.empty(len(problem))
        found[order] = _fold(first, stop, values, len(problem), greatest)
        return found

    if rows.weight is not None:
        problem = replace(problem, weight=folded(rows.weight[row], greatest=False))
    if rows.flipped is not None:
        earliest = len(rows) - folded(float(len(rows)) - row, greatest=True).astype(np.int64)
        problem = replace(problem, flipped=rows.flipped[earliest])
    return problem


def _touched(problem: Problem, rows: Links) -> tuple[Int32, Int32, Int64, Int64]:
    """Candidates and rows by pair, request and time, and the range of those that each row touches.

    One sort puts each row just before the first candidate that it could touch.
    """
    reach = problem.gamma - 1
    columns = [(rows.source, problem.source), (rows.target, problem.target)]
    if rows.request is not None and problem.request is not None:
        columns.append((rows.request, problem.request))
    earliest = np.maximum(rows.begin, reach - ENDLESS) - reach
    *keys, slot, index = distinct_rows(
        *map(np.concatenate, columns),
        np.concatenate([earliest, problem.start]),
        np.arange(len(rows) + len(problem), dtype=np.int32),
    )
    group = np.cumsum(np.logical_or.reduce([run_starts(key) for key in keys]), dtype=np.int32)
    theirs, ours = np.flatnonzero(index < len(rows)), np.flatnonzero(index >= len(rows))
    row, first = index[theirs], theirs - np.arange(len(rows))
    stop = positions(group[ours], slot[ours], group[theirs], rows.end[row])
    return index[ours] - len(rows), row, first, stop


@compiled
def _fold(first: Int64, stop: Int64, values: Float64, count: int, greatest: bool) -> Float64:
    """For each of `count` places, the sum or the greatest of the values whose ranges hold it.

    It is a segment tree. Differences of prefix sums would let one huge weight blur all others.
    """
    tree = np.zeros(2 * count)
    for row, value in enumerate(values):
        low, high = first[row] + count, stop[row] + count
        while low < high:
            if low & 1:
                tree[low] = max(tree[low], value) if greatest else tree[low] + value
            if high & 1:
                tree[high - 1] = max(tree[high - 1], value) if greatest else tree[high - 1] + value
            low, high = (low + 1) >> 1, high >> 1
    for node in range(2, 2 * count):
        above = tree[node >> 1]
        tree[node] = max(tree[node], above) if greatest else tree[node] + above
    return tree[count:]
