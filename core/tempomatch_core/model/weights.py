"""What a candidate takes from the rows that it touches: its weight, and its direction."""

from dataclasses import replace

import numpy as np

from tempomatch_core.arrays import Float64, Int64
from tempomatch_core.jit import compiled
from tempomatch_core.model.links import Links, joint_groups
from tempomatch_core.model.problem import Problem
from tempomatch_core.model.rules import ENDLESS
from tempomatch_core.model.spans import positions


def weighed(problem: Problem, rows: Links) -> Problem:
    """Give each candidate the total weight of the rows that it touches, and the first's direction.

    The rows are in the order that decides which is first. O(m log m), whatever `gamma` is.
    """
    if rows.weight is None and rows.flipped is None:
        return problem
    order, first, stop = _touched(problem, rows)
    back = np.empty_like(order)
    back[order] = np.arange(len(order))
    if rows.weight is not None:
        sums = _fold(first, stop, np.ascontiguousarray(rows.weight), len(problem), False)
        problem = replace(problem, weight=sums[back])
    if rows.flipped is not None:
        earliness = np.arange(len(rows), 0, -1, dtype=np.float64)
        earliest = len(rows) - _fold(first, stop, earliness, len(problem), True).astype(np.int64)
        problem = replace(problem, flipped=rows.flipped[earliest[back]])
    return problem


def _touched(problem: Problem, rows: Links) -> tuple[Int64, Int64, Int64]:
    """The candidates by pair, request and start, and the range of those that each row touches."""
    ours, theirs = joint_groups(problem, rows)
    order = np.argsort(ours, kind="stable")
    group, start = ours[order], problem.start[order]
    reach = problem.gamma - 1
    earliest = np.maximum(rows.begin, reach - ENDLESS) - reach
    return (
        order,
        positions(group, start, theirs, earliest),
        positions(group, start, theirs, rows.end),
    )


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
