"""The figures of a whole stream, from those of its slabs."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import chain
from math import fsum, inf

from tempomatch.cluster.matching import Matching
from tempomatch.cluster.model import most_pairings
from tempomatch.cluster.tasks import Outcome
from tempomatch_core.model.problem import Problem


@dataclass
class Totals:
    """What the tasks report, added up. `seconds` are the workers' own, by step.

    `masses` has the sum of the absolute weights of each slab's candidates.
    """

    upper_bound: int = 0
    weight_bound: float | None = None
    longest_run: int = 0
    masses: list[float] = field(default_factory=list)
    counts: Counter[str] = field(default_factory=Counter)
    seconds: defaultdict[str, float] = field(default_factory=lambda: defaultdict(float))
    _slacks: list[float] = field(default_factory=list)
    _extremes: list[int] = field(default_factory=list)
    _heaviest: float = 0

    def add(self, slab: Outcome) -> None:
        self.upper_bound += slab.upper_bound
        self.longest_run = max(self.longest_run, slab.longest_run)
        self.masses.append(slab.mass)
        self.counts.update(slab.counts, slabs=1)
        self._slacks.append(slab.slack)
        self._extremes += slab.extremes
        self._heaviest = max(self._heaviest, slab.heaviest)

    def settle(self, found: list[Matching], linked: Problem) -> None:
        """Work out the bounds, from each slab's pairings and a problem with the linked vertices."""
        self.counts["vertices"] = linked.vertex_count
        # Where a rule spans several slabs, this is less than the sum of their bounds.
        if self._extremes:
            slots = max(self._extremes) - min(self._extremes) + 1
            self.upper_bound = min(self.upper_bound, most_pairings(linked, slots))
        if linked.weight is None:
            return
        # It is rounded once, as the total weight is, so that the proofs of the slabs carry over.
        weights = (one.weight.tolist() for one in found if one.weight is not None)
        try:
            summed = fsum(chain(self._slacks, chain.from_iterable(weights)))
        except OverflowError:
            summed = inf
        self.weight_bound = min(summed, self.upper_bound * self._heaviest)
