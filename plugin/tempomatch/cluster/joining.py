"""The caller's side: one matching from those of the slabs, and seams put in their places."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from tempomatch.cluster.plan import Slab, Span
from tempomatch.cluster.tasks import Pairings
from tempomatch.solvers.greedy import greedy
from tempomatch_core.arrays import Array, Int32, Int64, distinct_rows
from tempomatch_core.model.components import component_labels
from tempomatch_core.model.problem import Problem


class Numbering:
    """Numbers for ids, in the order in which they turn up."""

    def __init__(self) -> None:
        self._index: pd.Index | None = None

    @property
    def ids(self) -> Array:
        return np.zeros(0, dtype=np.int64) if self._index is None else self._index.to_numpy()

    def add(self, pairings: Pairings) -> Problem:
        """A task's pairings in these numbers, which leaves them sorted only by start."""
        ids = pd.Index(pairings.ids, dtype=pairings.ids.dtype)
        known = ids[:0] if self._index is None else self._index
        numbers = known.get_indexer(ids)
        if len(new := np.flatnonzero(numbers < 0)):
            numbers[new] = len(known) + np.arange(len(new))
            known = known.append(ids[new])
        self._index, chosen, numbers = known, pairings.chosen, numbers.astype(np.int32)
        return replace(chosen, source=numbers[chosen.source], target=numbers[chosen.target])


def renumbered(pairings: Problem, vertex: Int32, vertex_count: int) -> Problem:
    """Pairings with `vertex[v]` for each v, in the order of a problem."""
    one, other = vertex[pairings.source], vertex[pairings.target]
    source, target = np.minimum(one, other), np.maximum(one, other)
    return _sorted(replace(pairings, source=source, target=target, vertex_count=vertex_count))


def joined(found: list[Problem], slabs: Sequence[Slab]) -> tuple[Problem, Int64]:
    """One matching from that of each slab, and the starts of the pairings that had to go.

    Of two that conflict across a cut, the later one goes. `found` is emptied, to save memory.
    """
    # A slab's pairings reach no further than into its neighbours' slots.
    found[:] = [
        _sorted(_concatenated(map(slab.own.of, found[max(at - 1, 0) : at + 2])))
        for at, slab in enumerate(slabs)
    ]
    everything = _concatenated(found)
    found.clear()
    kept = np.zeros(len(everything), dtype=np.bool_)
    kept[greedy(everything).chosen] = True
    return everything.subset(kept), everything.start[~kept]


def fixed_around(matching: Problem, seam: Span, ids: Array) -> Pairings:
    """The pairings outside a seam that could conflict with a candidate in it."""
    near = seam.widened(matching.delta - 1, matching.delta - 1).of(matching)
    near = near.subset(~seam.holds(near.start))
    source, target = np.arange(2 * len(near), dtype=np.int32).reshape(2, -1)
    ends = ids[np.concatenate([near.source, near.target])]
    return Pairings(ends, replace(near, source=source, target=target, vertex_count=len(ends)))


def mended(matching: Problem, seams: Sequence[Span], offers: Sequence[Problem]) -> Problem:
    """The matching with the pairings offered for each seam, wherever they are more."""
    bounds = [Span().first, *(slot for seam in seams for slot in (seam.first, seam.end))]
    pieces = [Span(*ends).of(matching) for ends in pairwise([*bounds, Span().end])]
    pieces[1::2] = [_best_of(old, new) for old, new in zip(pieces[1::2], offers, strict=True)]
    return _concatenated(pieces)


def _best_of(old: Problem, new: Problem) -> Problem:
    """The conflicts between two matchings fall into components, and each takes the larger side."""
    both = _concatenated([old, new])
    order = np.argsort(both.start, kind="stable")
    both, is_new = both.subset(order), order >= len(old)
    labels = component_labels(both)
    gains = np.bincount(labels, np.where(is_new, 1, -1)) > 0
    return _sorted(both.subset(is_new == gains[labels]))


def _concatenated(parts: Iterable[Problem]) -> Problem:
    parts = list(parts)
    columns = zip(*((part.source, part.target, part.start) for part in parts), strict=True)
    source, target, start = map(np.concatenate, columns)
    return replace(parts[0], source=source, target=target, start=start)


def _sorted(pairings: Problem) -> Problem:
    start, source, target = distinct_rows(pairings.start, pairings.source, pairings.target)
    return replace(pairings, source=source, target=target, start=start)
