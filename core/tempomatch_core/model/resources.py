"""Every rule in one form: at most so many of these intervals may share a slot."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tempomatch_core.arrays import Array, Int32, Int64
from tempomatch_core.model.problem import Problem
from tempomatch_core.model.rules import ENDLESS, Rules


@dataclass(frozen=True, eq=False)
class Resources:
    """The resources of one kind, and who holds them: the candidates, and then the kept pairings.

    Candidate c holds `held[side, c]` from its start for `slots[side, c]` slots, or nothing where
    that is negative. Vertices have two sides, source and target, and other kinds have one.
    At most `limit[r]` pairings may hold resource r in any slot. Arrays may be read-only views.
    `rule` is the option that asks for this, or "pair" for a pair's one pairing at a time.
    """

    rule: str
    held: Int32
    slots: Int64
    limit: Int64


def resources(problem: Problem) -> Iterator[Resources]:
    """What a problem's rules come to, beginning with its vertices. O(m log m) for m candidates."""
    holders, rules = problem.with_kept(), problem.rules or Rules.plain(problem.vertex_count)
    ends = np.stack([holders.source, holders.target])
    yield Resources("capacity", ends, holds(holders), rules.capacity)
    if holders.request is not None:
        yield _one_side("request", holders.request, ENDLESS, 1)
    shares_vertices = rules.capacity.max(initial=1) > 1
    if rules.per_pair or shares_vertices:
        pairs = pair_numbers(holders)
        for most, window in rules.per_pair:
            yield _one_side("max_per_pair", pairs, window, most)
        if shares_vertices:
            yield _one_side("pair", pairs, holders.lengths, 1)
    for quota in rules.per_vertex:
        yield Resources("max_per_vertex", ends, _at(quota.window, ends), quota.most)
    if rules.at_once is not None:
        room = np.zeros(len(holders), dtype=np.int32)
        yield _one_side("max_at_once", room, holders.lengths, rules.at_once)


def holds(problem: Problem) -> Int64:
    """The slots for which each candidate holds its source (row 0) and its target (row 1)."""
    lengths = problem.lengths if problem.length is not None else np.int64(problem.gamma)
    if problem.rules is not None and problem.rules.rest.any():
        rest = _at(problem.rules.rest, np.stack([problem.source, problem.target]))
        return np.maximum(lengths + np.minimum(rest, ENDLESS - lengths), problem.delta)
    return np.broadcast_to(np.maximum(lengths, problem.delta), (2, len(problem)))


def pair_numbers(problem: Problem) -> Int32:
    """Number the different pairs from 0, in the order of source and target."""
    keys = problem.source.astype(np.int64) * problem.vertex_count + problem.target
    return np.unique(keys, return_inverse=True)[1].astype(np.int32)


def _one_side(rule: str, held: Int32, slots: int | Int64, limit: int) -> Resources:
    limits = np.broadcast_to(np.int64(limit), int(held.max(initial=-1)) + 1)
    return Resources(rule, held[None], np.broadcast_to(slots, (1, len(held))), limits)


def _at(of_vertex: Int64, ends: Int32) -> Array:
    """`of_vertex[ends]`, which takes no memory where all vertices are alike."""
    if len(of_vertex) and (of_vertex == of_vertex[0]).all():
        return np.broadcast_to(of_vertex[0], ends.shape)
    return of_vertex[ends]
