"""Planning again: the pairings of an earlier plan that stay, and those that may move."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from tempomatch.procedures.posing.requests import request_numbers, with_requests
from tempomatch.procedures.posing.slots import Slotted
from tempomatch_core.arrays import Array, Int64
from tempomatch_core.model.listing import Listing
from tempomatch_core.model.problem import NO_REQUEST, Problem
from tempomatch_core.model.spans import positions
from tempomatch_core.model.stream import Stream
from tempomatch_core.options import ModelOptions
from tempomatch_core.ranges import concatenated_ranges
from tempomatch_core.time.grid import Grid
from tempomatch_core.time.window import Window


@dataclass(frozen=True, eq=False)
class Plan:
    """An earlier plan. `kept` stays, and `shown` is the same pairings just as they were given.

    Those that are `movable` start at or after the tick `before`, as every new pairing must.
    """

    kept: Problem
    shown: Listing
    movable: Problem
    before: Window


def plan_of(slots: Slotted, like: Problem, options: ModelOptions) -> Plan | None:
    """The stream's earlier plan, as pairings of a problem `like` this one.

    A pairing that does not lie on the grid holds every slot that it touches.
    """
    stream, grid = slots.stream, slots.grid
    if (given := stream.beside.kept) is None:
        return None
    start, end = _ticks(given, grid, like.gamma, in_slots=stream.beside.kept_in_slots)
    first = grid.slots(start)
    pairings = Problem(
        np.minimum(given.source, given.target),
        np.maximum(given.source, given.target),
        first,
        like.vertex_count,
        like.gamma,
        like.delta,
        length=grid.last_slots(start, end) - first + 1,
        weight=given.weight,
        flipped=given.source > given.target,
        rules=like.rules,
    )
    values = None
    if given.request is not None:
        values = given.request.decoded(given.request.codes)
    if stream.request is not None:
        pairings = replace(pairings, request=request_numbers(stream, values, len(given)))
    before = before_of(grid, options)
    stays = before.holds(start)
    unnamed = None if values is None else pd.isna(values[stays])
    kept = with_requests(pairings.subset(stays), slots, unnamed)
    kept = replace(kept, weight=_weights(kept, like))
    shown = Listing(given.source, given.target, start, end, first, request=values).subset(stays)
    return Plan(kept, shown, pairings.subset(~stays), before)


def before_of(grid: Grid, options: ModelOptions) -> Window:
    """The time in which pairings are kept."""
    if options.keep_before is None:
        return Window()
    return Window(end=grid.clock.tick("keep_before", options.keep_before))


def around(problem: Problem, plan: Plan, grid: Grid) -> Problem:
    """The problem that is left. With `keep_before`, nothing is added to the past."""
    if plan.before.end is not None:
        problem = problem.subset(~plan.before.holds(grid.ticks(problem.start)))
    if len(plan.movable):
        planned = np.zeros(len(problem), dtype=np.bool_)
        planned[twins(problem, plan.movable)[0]] = True
        problem = replace(problem, planned=planned)
    return replace(problem, kept=plan.kept if len(plan.kept) else None)


def twins(problem: Problem, pairings: Problem) -> tuple[Int64, Int64]:
    """Each candidate and pairing that have one pair, start and length, and no two requests."""
    keys = [one.source.astype(np.int64) << 32 | one.target for one in (problem, pairings)]
    ours, theirs = np.split(np.unique(np.concatenate(keys), return_inverse=True)[1], [len(problem)])
    order = np.argsort(ours, kind="stable")
    first, stop = (
        positions(ours[order], problem.start[order], theirs, pairings.start, after=after)
        for after in (False, True)
    )
    candidate = order[concatenated_ranges(first, stop - first)]
    pairing = np.repeat(np.arange(len(pairings)), stop - first)
    same = problem.lengths[candidate] == pairings.lengths[pairing]
    if problem.request is not None and pairings.request is not None:
        wanted = pairings.request[pairing]
        same &= (wanted == NO_REQUEST) | (wanted == problem.request[candidate])
    return candidate[same], pairing[same]


def _ticks(given: Stream, grid: Grid, gamma: int, *, in_slots: bool) -> tuple[Array, Array]:
    start = grid.ticks(given.time.astype(np.int64)) if in_slots else given.time
    return start, grid.ticks(grid.slots(start), later=gamma) if given.end is None else given.end


def _weights(kept: Problem, problem: Problem) -> Array | None:
    """A kept pairing weighs what it says, or else what it would as a candidate, or else nothing."""
    if problem.weight is None:
        return None
    if kept.weight is not None:
        return kept.weight
    weights = np.zeros(len(kept))
    candidate, pairing = twins(problem, kept)
    weights[pairing] = problem.weight[candidate]
    return weights
