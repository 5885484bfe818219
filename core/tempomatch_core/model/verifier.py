"""The verifier. It works from the definitions, and shares no code with resources or solvers."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tempomatch_core.arrays import Array, Int32, Int64
from tempomatch_core.jit import compiled
from tempomatch_core.model.links import Links
from tempomatch_core.model.problem import Problem
from tempomatch_core.model.stream import TimedEdges

_LAST = np.iinfo(np.int64).max


@dataclass(frozen=True)
class Unlinked:
    """The pair of a pairing is not linked in one of the slots that it needs."""

    pairing: int
    slot: int


@dataclass(frozen=True)
class Unoffered:
    """No row of the pair offers the pairing's length at its time."""

    pairing: int


@dataclass(frozen=True)
class Breach:
    """The `pairings`, in rising order, are more than the `limit` that `rule` allows.

    `rule` is an option, or "pair" for a pair's one pairing at a time. `window` is a quota's.
    """

    rule: str
    pairings: tuple[int, ...]
    limit: int
    vertex: int | None = None
    window: int | None = None


def non_candidates(links: TimedEdges | Links, pairings: Problem) -> Iterator[Unlinked | Unoffered]:
    """The pairings that the timed edges, or else rows with lengths of their own, do not allow."""
    keys, wanted = _keys(links, pairings)
    order = np.argsort(keys, kind="stable")
    begin, end = (np.searchsorted(keys[order], wanted, side) for side in ("left", "right"))
    if isinstance(links, TimedEdges):
        linked = _slots_linked(links.slot[order], begin, end, pairings.start, pairings.gamma)
        for pairing in np.flatnonzero(linked < pairings.gamma):
            yield Unlinked(int(pairing), int(pairings.start[pairing] + linked[pairing]))
        return
    offers = links.where(order)
    for row, (start, length) in enumerate(zip(pairings.start, pairings.lengths, strict=True)):
        own = offers.where(np.arange(begin[row], end[row]))
        if not ((own.length == length) & (own.begin <= start) & (own.end - length >= start)).any():
            yield Unoffered(row)


def first_breach(pairings: Problem, kept: int = 0) -> Breach | None:
    """The first rule that pairings in any order break. The last `kept` may, among themselves."""
    rules, count = pairings.rules, len(pairings)
    start, length, each = pairings.start, pairings.lengths, np.arange(count)
    vertex, twice = np.concatenate([pairings.source, pairings.target]), np.tile(each, 2)
    pair = pairings.source.astype(np.int64) << 32 | pairings.target

    def breach(
        rule: str, who: Int64, key: Array, slots: Array | int, most: Array | int
    ) -> Breach | None:
        limit, span = (np.broadcast_to(one, len(who)) for one in (most, slots))
        crowd = _first_crowd(key, start[who], span, limit, who < count - kept)
        if not len(crowd):
            return None
        members, first = tuple(sorted(who[crowd].tolist())), crowd[0]
        is_vertex = rule in ("capacity", "max_per_vertex")
        window = int(span[first]) if rule.startswith("max_per") and span[first] < _LAST else None
        return Breach(
            rule, members, int(limit[first]), int(key[first]) if is_vertex else None, window
        )

    def breaches() -> Iterator[Breach | None]:
        rest = 0 if rules is None else np.minimum(rules.rest[vertex], _LAST - length[twice])
        held = np.maximum(length[twice] + rest, pairings.delta)
        yield breach(
            "capacity", twice, vertex, held, 1 if rules is None else rules.capacity[vertex]
        )
        if pairings.request is not None:
            asked = np.flatnonzero(pairings.request >= 0)
            yield breach("request", asked, pairings.request[asked], _LAST, 1)
        if rules is None:
            return
        yield breach("pair", each, pair, length, 1)
        for most, window in rules.per_pair:
            yield breach("max_per_pair", each, pair, window, most)
        for quota in rules.per_vertex:
            yield breach("max_per_vertex", twice, vertex, quota.window[vertex], quota.most[vertex])
        if rules.at_once is not None:
            yield breach("max_at_once", each, np.zeros(count), length, rules.at_once)

    return next(filter(None, breaches()), None)


def _first_crowd(key: Array, start: Int64, slots: Int64, limit: Int64, counts: Array) -> Int64:
    """Intervals of one key that share a slot, more than their limit, and one of which `counts`."""
    since = start - start.min(initial=_LAST)
    until = since + np.minimum(slots, _LAST - since)
    # Ends come first, so that at one slot they sort before the beginnings.
    order = np.lexsort((np.concatenate([until, since]), np.tile(key, 2)))
    interval, step = order % max(len(key), 1), np.where(order < len(key), -1, 1)
    over = (np.cumsum(step) > limit[interval]) & (np.cumsum(step * counts[interval]) > 0)
    if not len(tipping := interval[over & (step > 0)]):
        return tipping
    last = tipping[np.argmin(since[tipping])]
    return np.flatnonzero((key == key[last]) & (since <= since[last]) & (since[last] < until))


def _keys(links: TimedEdges | Links, pairings: Problem) -> list[Int64]:
    """Keys that are equal where pair and request are."""
    source: Int32 = np.concatenate([links.source, pairings.source])
    keys = source.astype(np.int64) << 32 | np.concatenate([links.target, pairings.target])
    if links.request is not None and pairings.request is not None:
        keys = np.unique(keys, return_inverse=True)[1] << 32
        keys += np.concatenate([links.request, pairings.request])
    return np.split(keys, [len(links)])


@compiled
def _slots_linked(slots: Int64, begin: Int64, end: Int64, start: Int64, gamma: int) -> Int64:
    """For how many slots in a row, up to `gamma`, each pairing is linked from its start."""
    counts = np.zeros(len(start), dtype=np.int64)
    for pairing in range(len(start)):
        linked = slots[begin[pairing] : end[pairing]]
        for slot in linked[np.searchsorted(linked, start[pairing]) :]:
            if counts[pairing] == gamma or slot != start[pairing] + counts[pairing]:
                break
            counts[pairing] += 1
    return counts
