"""Where to cut a stream, judged by a sample of its slots."""

from dataclasses import dataclass
from itertools import pairwise
from math import ceil
from typing import Self

import numpy as np

from tempomatch_core.arrays import Int64, Mask, run_starts
from tempomatch_core.model.problem import Problem
from tempomatch_core.model.stream import Stream
from tempomatch_core.time.grid import Grid

SLAB_EDGES = 2_000_000
# A smaller stream still gets up to this many slabs, to keep several workers busy, as long as
# each has so many timed edges and is so many times the reach long.
_SLABS_FOR_SPEED, _LEAST_EDGES, _LEAST_REACHES = 16, 250_000, 50
# A cut may move by this share of a slab to find a quiet place.
_LEEWAY = 0.2
# How far a border or a seam extends to either side of its cut: at most so many times the reach,
# and at most this share of a slab's timed edges. A seam is the wider of its two.
_BORDER, _CHEAP_SEAM, _LEAST_SEAM = (16, 0.05), (10, 0.05), (3, 0.5)
# So many timed edges are allowed whatever the share.
SMALL_EDGES = 25_000
_INTERVAL_POINTS = 500_000
_LOWEST, _HIGHEST = -(2**63), 2**63 - 1


@dataclass(frozen=True)
class Span:
    """The slots `[first, end)`, by default all."""

    first: int = _LOWEST
    end: int = _HIGHEST

    def widened(self, before: int, after: int) -> "Span":
        return Span(max(self.first - before, _LOWEST), min(self.end + after, _HIGHEST))

    def within(self, other: "Span") -> "Span":
        return Span(max(self.first, other.first), min(self.end, other.end))

    def holds(self, slots: Int64) -> Mask:
        return (slots >= self.first) & (slots < self.end)

    def among(self, slots: Int64) -> slice:
        """Where these slots are in a sorted array."""
        return slice(*np.searchsorted(slots, [self.first, self.end]).tolist())

    def of(self, problem: Problem) -> Problem:
        """The candidates that start in these slots."""
        return problem.subset(self.among(problem.start))


@dataclass(frozen=True)
class Slab:
    """The slots `own`, with the borders that lie around the cuts at its two ends.

    Two neighbours both read the border between them. No two borders overlap.
    """

    own: Span
    before: Span
    after: Span

    @property
    def with_borders(self) -> Span:
        return Span(self.before.first, self.after.end)


@dataclass(frozen=True, eq=False)
class Profile:
    """Sorted slots that each stand for `weight` timed edges."""

    slots: Int64
    weight: float

    @classmethod
    def of(cls, sample: Stream, every: int, grid: Grid) -> Self:
        """The profile of a stream, from one in `every` of its rows."""
        first = grid.slots(sample.time)
        if sample.end is None or not len(sample):
            return cls(np.sort(first), every)
        # Laid end to end, the intervals are marked at equal distances.
        last = grid.last_slots(sample.time, sample.end)
        lengths = (last - first).astype(np.uint64).astype(np.float64) + 1
        ends = np.cumsum(lengths)
        stride = max(ends[-1] / _INTERVAL_POINTS, 1)
        marks = np.arange(0, ends[-1] - 0.5, stride)
        row = np.minimum(np.searchsorted(ends, marks, side="right"), len(ends) - 1)
        along = np.minimum(marks - (ends - lengths)[row], 2**62).astype(np.int64)
        return cls(np.sort(first[row] + along), every * stride)

    def edges(self, span: Span | None = None) -> float:
        """About how many timed edges there are in a span, or in all."""
        return self.weight * len(self.slots[(span or Span()).among(self.slots)])

    def around(self, cut: int, slots: int, edges: float) -> Span:
        """As far to each side of a cut as there are at most so many slots and timed edges."""
        at, points = int(np.searchsorted(self.slots, cut)), int(edges / self.weight)
        first = int(self.slots[at - points - 1]) + 1 if at > points else _LOWEST
        end = int(self.slots[at + points]) if at + points < len(self.slots) else _HIGHEST
        return Span(cut, cut).widened(slots, slots).within(Span(first, end))


@dataclass(frozen=True, eq=False)
class Plan:
    """A slab begins at each of the `cuts`, which rise. No conflict spans `reach` slots."""

    profile: Profile
    cuts: list[int]
    reach: int

    @classmethod
    def of(cls, profile: Profile, reach: int, count: int | None) -> Self:
        """A plan of `count` slabs with about equally many timed edges. A slot is never cut."""
        if not len(profile.slots):
            return cls(profile, [], reach)
        return cls(profile, _cuts(profile, reach, count or _default_count(profile, reach)), reach)

    def slabs(self) -> list[Slab]:
        owns = [Span(*ends) for ends in pairwise([_LOWEST, *self.cuts, _HIGHEST])]
        halves = [_LOWEST, *self._halves(), _HIGHEST]
        borders = [
            self._around(cut, *_BORDER).within(Span(*room))
            for cut, room in zip(self.cuts, pairwise(halves), strict=False)
        ]
        borders = [Span(_LOWEST, _LOWEST), *borders, Span(_HIGHEST, _HIGHEST)]
        return [Slab(own, *both) for own, both in zip(owns, pairwise(borders), strict=True)]

    def seams(self, starts: Int64 | None = None) -> list[Span]:
        """The seam of each cut, or of each that is the nearest to any of these starts."""
        cuts = np.array(self.cuts, dtype=np.int64)
        if starts is not None:
            halves = np.array(self._halves(), dtype=np.int64)
            cuts = cuts[np.unique(np.searchsorted(halves, starts, side="right"))]
        return [self._seam(cut) for cut in cuts.tolist()]

    def _halves(self) -> list[int]:
        return [(one + other + 1) // 2 for one, other in pairwise(self.cuts)]

    def _seam(self, cut: int) -> Span:
        cheap, least = self._around(cut, *_CHEAP_SEAM), self._around(cut, *_LEAST_SEAM)
        return Span(min(cheap.first, least.first), max(cheap.end, least.end))

    def _around(self, cut: int, reaches: int, share: float) -> Span:
        edges = max(share * self.profile.edges() / (len(self.cuts) + 1), SMALL_EDGES)
        return self.profile.around(cut, reaches * self.reach, edges)


def rounds(seams: list[Span], reach: int) -> list[list[Span]]:
    """Group rising seams so that no candidate of one conflicts with one of another in its group."""
    groups: list[list[Span]] = []
    for seam in seams:
        fitting = (group for group in groups if seam.first - group[-1].end >= reach - 1)
        if (group := next(fitting, None)) is None:
            groups.append(group := [])
        group.append(seam)
    return groups


def _default_count(profile: Profile, reach: int) -> int:
    """It does not depend on the cluster, so that the pairings do not."""
    length = int(profile.slots[-1]) - int(profile.slots[0])
    roomy = min(int(profile.edges()) // _LEAST_EDGES, length // (_LEAST_REACHES * reach))
    return max(ceil(profile.edges() / SLAB_EDGES), min(roomy, _SLABS_FOR_SPEED))


def _cuts(profile: Profile, reach: int, count: int) -> list[int]:
    """Near each even share, the slot across whose beginning the fewest timed edges could clash."""
    slots = profile.slots
    places = np.flatnonzero(run_starts(slots))[1:]
    if not len(places):
        return []
    # Floats cannot overflow, and their rounding only makes a cut a little worse.
    times = (slots - slots[0]).astype(np.float64)
    before = places - np.searchsorted(times, times[places] - (reach - 1))
    after = np.searchsorted(times, times[places - 1] + reach) - places
    clashes = before * np.maximum(after, 0)
    # A sample that shows no clash may have missed some, least likely in its widest gap.
    gaps = (times[places] - times[places - 1]) * (profile.weight > 1)
    share, cuts = len(slots) / count, set()
    leeway = _LEEWAY * share
    for ideal in np.arange(1, count) * share:
        low, high = np.searchsorted(places, [ideal - leeway, ideal + leeway])
        near = slice(low, high) if low < high else slice(max(low - 1, 0), low + 1)
        distance = np.abs(places[near] - ideal) / leeway
        cost = clashes[near] * (1 + distance) if low < high else distance
        cuts.add(int(slots[places[near][np.lexsort((distance, -gaps[near], cost))[0]]]))
    return sorted(cuts)
