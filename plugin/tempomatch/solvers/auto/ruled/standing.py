"""What the search knows about a problem with weights or rules."""

import numpy as np

from tempomatch.solvers.auto.activity import Finding
from tempomatch.solvers.auto.reduction import Lateness, swept
from tempomatch.solvers.auto.ruled.containment import uncontained
from tempomatch.solvers.auto.standing import Standing
from tempomatch.solvers.packing import Packing
from tempomatch_core.arrays import Int64
from tempomatch_core.memory import release_memory
from tempomatch_core.model.components import labels_of
from tempomatch_core.model.problem import Solution
from tempomatch_core.model.rows import Rows


class RuledStanding(Standing):
    """The standing of `packing`, which is what the reduction leaves of the whole.

    Candidates that are left in no row are certain, and no part of it.
    """

    is_plain = False

    def __init__(self, whole: Packing, first: Int64, is_late: Lateness) -> None:
        release_memory(len(whole))
        packing, kept = swept(whole, uncontained, is_late)
        is_contested = packing.rows.widths.sum(axis=1) > 0
        self._whole, self._certain, self._kept = whole, kept[~is_contested], kept[is_contested]
        self.packing = packing = packing if is_contested.all() else packing.subset(is_contested)
        self.problem = whole.problem.subset(packing.members)
        self.rows, self.gains, self.labels = packing.rows, packing.gains, labels_of(packing.rows)
        chosen = packing.filled(packing.own(whole.members[first]))
        for order in packing.orders():
            chosen = packing.recombined(chosen, packing.filled(order))
        self._take(packing.filled(chosen))
        super().__init__(packing.bounds(self.labels, int(self.labels.max(initial=-1)) + 1))
        release_memory(len(whole))

    def accept(self, finding: Finding) -> bool:
        gained = super().accept(finding)
        release_memory(len(self.packing))
        return gained

    def solution(self) -> Solution:
        chosen = np.sort(np.concatenate([self._certain, self._kept[self.chosen]]))
        gap = float((self.bounds - self.values).sum())
        return self._whole.solution(chosen, self._whole.value(chosen) + gap)

    def rows_of(self, members: Int64) -> Rows:
        return self.rows.subset(members)

    def _merge(self, finding: Finding) -> None:
        packing = self.packing
        outside = self.chosen[~np.isin(self.chosen, finding.region, kind="table")]
        better = packing.recombined(self.chosen, packing.filled(finding.chosen, outside))
        if not self.taken[better].all():
            self._take(packing.filled(better))

    def _take(self, chosen: Int64) -> None:
        self.taken = np.zeros(len(self.packing), dtype=np.bool_)
        self.taken[chosen] = True
