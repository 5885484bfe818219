"""The caller's side: one matching from those of the slabs, and seams put in their places."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from tempomatch.cluster.matching import Matching, Pairings, concatenated
from tempomatch.cluster.plan import Slab, Span
from tempomatch.solvers.greedy import greedy
from tempomatch_core.arrays import Array, Int64
from tempomatch_core.model.components import component_labels


class Numbering:
    """Numbers for ids, in the order in which they turn up."""

    def __init__(self) -> None:
        self._index: pd.Index | None = None

    @property
    def ids(self) -> Array:
        return np.zeros(0, dtype=np.int64) if self._index is None else self._index.to_numpy()

    def add(self, pairings: Pairings) -> Matching:
        """A task's pairings in these numbers, which leaves them sorted only by start."""
        ids = pd.Index(pairings.ids, dtype=pairings.ids.dtype)
        known = ids[:0] if self._index is None else self._index
        numbers = known.get_indexer(ids)
        if len(new := np.flatnonzero(numbers < 0)):
            numbers[new] = len(known) + np.arange(len(new))
            known = known.append(ids[new])
        self._index, chosen, numbers = known, pairings.chosen, numbers.astype(np.int32)
        return replace(chosen, source=numbers[chosen.source], target=numbers[chosen.target])


def joined(found: list[Matching], slabs: Sequence[Slab], reach: int) -> tuple[Matching, Int64]:
    """One matching from that of each slab, and the starts of the pairings that had to go.

    Pairings that break a rule together are of several slabs, so all lie within `reach` of one
    border. Those are taken greedily. `found` is emptied, to save memory.
    """
    # A slab's pairings reach no further than into its neighbours' slots.
    found[:] = [
        concatenated(one.during(slab.own) for one in found[max(at - 1, 0) : at + 2]).in_order()
        for at, slab in enumerate(slabs)
    ]
    everything = concatenated(found)
    found.clear()
    goes = np.zeros(len(everything), dtype=np.bool_)
    for slab in slabs[1:]:
        goes[slab.before.widened(reach - 1, reach - 1).among(everything.start)] = True
    at_stake = np.flatnonzero(goes)
    goes[at_stake[greedy(everything.subset(at_stake)).chosen]] = False
    return everything.subset(~goes), everything.start[goes]


def around(matching: Matching, seam: Span, reach: int) -> Matching:
    """The pairings outside a seam that could share a limit with a candidate in it."""
    near = matching.during(seam.widened(reach - 1, reach - 1))
    return near.subset(~seam.holds(near.start))


def to_send(pairings: Matching, ids: Array) -> Pairings:
    """Pairings with the ids of only their own vertices, where `ids` has those of all."""
    used, ends = np.unique(np.concatenate([pairings.source, pairings.target]), return_inverse=True)
    source, target = np.split(ends.astype(np.int32), 2)
    own = replace(pairings, source=source, target=target, vertex_count=len(used), rules=None)
    return Pairings(ids[used], own)


def mended(
    matching: Matching, seams: Sequence[Span], offers: Sequence[Matching], reach: int
) -> Matching:
    """The matching with the pairings offered for each seam, wherever they are worth more."""
    bounds = [Span().first, *(slot for seam in seams for slot in (seam.first, seam.end))]
    pieces = [matching.during(Span(*ends)) for ends in pairwise([*bounds, Span().end])]
    pieces[1::2] = [
        _best_of(matching.during(seam), offer, around(matching, seam, reach))
        for seam, offer in zip(seams, offers, strict=True)
    ]
    return concatenated(pieces)


def _best_of(old: Matching, new: Matching, fixed: Matching) -> Matching:
    """The conflicts between two matchings fall into components, and each takes the better side.

    Where a limit is above 1, what conflicts depends on the room that the `fixed` pairings leave.
    """
    both = concatenated([old, new])
    order = np.argsort(both.start, kind="stable")
    both, is_new = both.subset(order), order >= len(old)
    labels = component_labels(both if both.rules is None else replace(both, kept=fixed.as_kept()))
    worth = 1 if both.weight is None else both.weight
    gains = np.bincount(labels, np.where(is_new, worth, -worth)) > 0
    return both.subset(is_new == gains[labels]).in_order()
