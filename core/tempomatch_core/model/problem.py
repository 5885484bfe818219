"""What every solver takes and returns."""

from dataclasses import dataclass, replace
from math import fsum
from typing import Any

import numpy as np

from tempomatch_core.arrays import Array, Float64, Int32, Int64, Mask
from tempomatch_core.model.positions import Positions
from tempomatch_core.model.rules import Rules
from tempomatch_core.options.rules import Preference

NO_REQUEST = -1
_OPTIONAL_COLUMNS = ("weight", "length", "request", "flipped", "planned")


@dataclass(frozen=True, eq=False)
class Problem:
    """Candidates, sorted by start, source and target, with `source < target < vertex_count`.

    In the *plain* problem all that follows `positions` is None, and two candidates conflict where
    they share a vertex and their starts are less than `delta` apart. Otherwise `resources` says
    what conflicts, and several candidates may have one pair and one start.
    Starts may be near either end of int64 but their differences never overflow,
    so compare `later - earlier` with `delta` instead of adding `delta` to a start.

    Attributes
    ----------
    positions
        Those of the vertices, where the candidates come from a unit ball stream.
    weight
        What is maximised in place of the count. A candidate of 0 or less is never taken.
    length
        Each candidate's own slots, in place of `gamma`.
    request
        The number of each candidate's request, or NO_REQUEST. A request is met at most once.
    flipped
        Marks those that the user is shown from target to source. Solvers ignore it.
    kept
        Pairings that stand already, and count against every rule. They may break one among
        themselves. They have `length`, and `request` if the candidates do.
    planned
        Marks the pairings of an earlier plan. Among the heaviest matchings, the best keeps the
        most of them.
    prefer
        What chooses among matchings that are still equal. See `measures`.
    """

    source: Int32
    target: Int32
    start: Int64
    vertex_count: int
    gamma: int
    delta: int
    positions: Positions | None = None
    weight: Float64 | None = None
    length: Int64 | None = None
    request: Int32 | None = None
    flipped: Mask | None = None
    rules: Rules | None = None
    kept: "Problem | None" = None
    planned: Mask | None = None
    prefer: Preference | None = None

    def __len__(self) -> int:
        return len(self.start)

    @property
    def is_plain(self) -> bool:
        """Whether the best matchings are those of the papers: the largest, with no other rule."""
        parts = (self.weight, self.length, self.request, self.rules, self.kept)
        return all(part is None for part in parts)

    @property
    def lengths(self) -> Int64:
        """The slots for which each candidate is in progress. Do not write to it."""
        if self.length is None:
            return np.broadcast_to(np.int64(self.gamma), len(self))
        return self.length

    def value(self, chosen: Int64) -> float:
        """The total weight of these candidates, which without weights is their number."""
        return len(chosen) if self.weight is None else fsum(self.weight[chosen].tolist())

    def gap(self, solution: "Solution") -> float:
        """How far a solution may be from the best, with kept pairings counted as users see it."""
        kept = 0 if self.kept is None else self.kept.value(np.arange(len(self.kept)))
        value, bound = self.value(solution.chosen), solution.bound
        # A large kept weight must not round a gap away.
        return (bound - value) / (abs(bound + kept) or bound) if bound > value else 0.0

    def with_chosen(self, solution: "Solution", chosen: Int64) -> "Solution":
        """The solution with another matching that is at least as good. A proof carries over."""
        if solution.weight_bound is None:
            return replace(solution, chosen=chosen)
        bound = max(solution.weight_bound if self.gap(solution) else 0, self.value(chosen))
        return replace(solution, chosen=chosen, weight_bound=bound)

    def subset(self, which: Array | slice) -> "Problem":
        """The problem with only these candidates: a mask, a slice, or indices in rising order."""
        columns = {name: getattr(self, name) for name in ("source", "target", "start")}
        columns |= {name: getattr(self, name) for name in _OPTIONAL_COLUMNS}
        return replace(
            self, **{name: column[which] for name, column in columns.items() if column is not None}
        )

    def with_kept(self) -> "Problem":
        """The candidates and then the kept pairings, as one list that is no longer sorted."""
        if (kept := self.kept) is None:
            return self
        columns: dict[str, Any] = dict.fromkeys((*_OPTIONAL_COLUMNS, "kept"))
        columns |= {
            name: np.concatenate([column, getattr(kept, name)])
            for name in ("source", "target", "start", "weight", "request", "flipped")
            if (column := getattr(self, name)) is not None and getattr(kept, name) is not None
        }
        columns["length"] = np.concatenate([self.lengths, kept.lengths])
        return replace(self, **columns)


@dataclass(frozen=True, eq=False)
class Solution:
    """A matching, as indices of candidates in rising order, and proved bounds on the optimum.

    No matching has more than `upper_bound` pairings. With weights none is heavier than
    `weight_bound`, which is exactly the problem's `value` of `chosen` where that is proved best.
    Kept pairings count in neither. `notes` are sentences for the summary, such as the guarantee
    that holds for this run.
    """

    chosen: Int64
    upper_bound: int
    notes: tuple[str, ...] = ()
    weight_bound: float | None = None

    @property
    def size(self) -> int:
        return len(self.chosen)

    @property
    def bound(self) -> float:
        """The bound on what is maximised."""
        return self.upper_bound if self.weight_bound is None else self.weight_bound


def relative_gap(value: float, bound: float) -> float:
    """The share of the bound that the matching falls short by."""
    return (bound - value) / abs(bound) if bound else 0.0
