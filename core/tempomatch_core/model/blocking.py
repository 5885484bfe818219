"""What keeps candidates out of one matching."""

from dataclasses import dataclass

import numpy as np

from tempomatch_core.arrays import Int64
from tempomatch_core.model.problem import Problem
from tempomatch_core.model.resources import resources
from tempomatch_core.model.spans import Spans, positions

NOTHING = -1


@dataclass(frozen=True, eq=False)
class Blocks:
    """For each candidate, the first of `rules` that leaves it no room, or NOTHING.

    `pairing` is one that takes that room, as an index of `problem.with_kept()`. It is NOTHING
    where the limit is 0. `resource` is what is full: for the rules of vertices, the vertex.
    """

    rules: tuple[str, ...]
    rule: Int64
    resource: Int64
    pairing: Int64


def blocks(problem: Problem, chosen: Int64) -> Blocks:
    """Hold every candidate against the `chosen` and the kept pairings. O(m log m)."""
    count, start = len(problem), problem.with_kept().start
    pairings = np.concatenate([chosen, np.arange(count, len(start))])
    since = start - start.min() if len(start) else start
    rules, (rule, resource, pairing) = [], np.full((3, count), NOTHING)
    for number, kind in enumerate(resources(problem)):
        rules.append(kind.rule)
        holder = np.tile(pairings, len(kind.held))
        held = Spans.lasting(
            kind.held[:, pairings].ravel(), since[holder], kind.slots[:, pairings].ravel()
        )
        order = np.lexsort((held.begin, held.owner))
        order = order[held.owner[order] >= 0]
        held, holder = held.where(order), holder[order]
        stretches, load = held.loads()
        full = stretches.where(load >= kind.limit[stretches.owner])
        for wanted, slots in zip(kind.held[:, :count], kind.slots[:, :count], strict=True):
            open_ = np.flatnonzero((rule == NOTHING) & (wanted >= 0))
            first, met = Spans.lasting(wanted[open_], since[open_], slots[open_]).overlapping(full)
            stopped = open_[(met > 0) | (kind.limit[wanted[open_]] == 0)]
            rule[stopped], resource[stopped] = number, wanted[stopped]
            pairing[open_[met > 0]] = holder[_covering(held, full.where(first[met > 0]))]
    return Blocks(tuple(rules), rule, resource, pairing)


def _covering(held: Spans, stretches: Spans) -> Int64:
    """For each stretch between the begins and ends of `held`, one of those that cover it."""
    found = positions(held.owner, held.begin, stretches.owner, stretches.begin, after=True) - 1
    while (ended := held.end[found] <= stretches.begin).any():
        found -= ended
    return found
