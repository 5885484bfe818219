"""Rows on a grid of slots, with all that they carry, and the timed edges that they make."""

from dataclasses import dataclass, replace

import numpy as np

from tempomatch_core.arrays import Array, Float64, Int32, Int64, Mask, subset_of
from tempomatch_core.model.problem import Problem
from tempomatch_core.model.spans import Spans
from tempomatch_core.model.stream import TimedEdges, require_few_slots


@dataclass(frozen=True, eq=False)
class Links:
    """Pairs with `source < target`, each linked in the slots `[begin, end)`, in any order.

    The optional columns are those of `Problem`. Before the rows are put on a grid,
    `begin` and `end` are ticks.
    """

    source: Int32
    target: Int32
    begin: Array
    end: Array
    request: Int32 | None = None
    weight: Float64 | None = None
    length: Int64 | None = None
    flipped: Mask | None = None

    def __len__(self) -> int:
        return len(self.source)

    def where(self, which: Array) -> "Links":
        return subset_of(self, which)

    def during(self, spans: Spans) -> "Links":
        """A link for each span, like the one whose index is the span's owner."""
        return replace(self.where(spans.owner), begin=spans.begin, end=spans.end)

    def merged(self) -> "Links":
        """The time that the links of each pair and request cover together, in that order."""
        _, example, group = np.unique(
            group_keys(self.source, self.target, self.request),
            return_index=True,
            return_inverse=True,
        )
        spans = Spans(group, self.begin, self.end).merged()
        bare = Links(self.source, self.target, self.begin, self.end, self.request)
        return bare.during(replace(spans, owner=example[spans.owner]))

    def while_free(self, free: Spans | None) -> "Links":
        """The parts of the links in which both vertices are `free`, which is merged."""
        links = self.where(self.begin < self.end)
        if free is None:
            return links
        for end in ("source", "target"):
            parts, ours = Spans(getattr(links, end), links.begin, links.end).within(free)
            links = links.during(replace(parts, owner=ours))
        return links

    def cover(self, pairings: Problem) -> Mask:
        """Mark the pairings that lie within one of these merged links of their pair and request."""
        theirs, ours = joint_groups(pairings, self)
        wanted = Spans.lasting(theirs, pairings.start, pairings.lengths)
        return wanted.lies_in(Spans(ours, self.begin, self.end))

    def edges(self, vertex_count: int) -> TimedEdges:
        """The distinct timed edges. Their number is checked before any is made."""
        links = self.merged()
        spans = Spans(np.arange(len(links), dtype=np.int32), links.begin, links.end)
        require_few_slots(spans.slot_count())
        link, slot = spans.slots()
        request = None if links.request is None else links.request[link]
        return TimedEdges(links.source[link], links.target[link], slot, vertex_count, request)


def group_keys(source: Int32, target: Int32, request: Int32 | None) -> Int64:
    """A key for each pair and request, which rises with them. Keys of two calls do not compare."""
    keys = source.astype(np.int64) << 32 | target
    if request is None:
        return keys
    return np.unique(keys, return_inverse=True)[1] << 32 | request + 1


def joint_groups(problem: Problem, links: Links) -> list[Int64]:
    """Number the pairs and requests of the candidates and of the links alike, in rising order."""
    request = None
    if problem.request is not None and links.request is not None:
        request = np.concatenate([problem.request, links.request])
    source = np.concatenate([problem.source, links.source])
    keys = group_keys(source, np.concatenate([problem.target, links.target]), request)
    return np.split(np.unique(keys, return_inverse=True)[1], [len(problem)])
