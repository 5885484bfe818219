"""Keep the most of a plan, by giving its pairings a little more weight."""

from dataclasses import replace

import numpy as np

from tempomatch.solvers.auto import auto
from tempomatch.solvers.gains import TOLERANCE
from tempomatch.solvers.packing import Packing
from tempomatch.solvers.search import Search
from tempomatch_core.arrays import Int64

# A planned pairing's bonus, as a part of the least gain. The smaller, the harder the proof.
_BONUSES = (1 / 8, 1 / 256)
_SHARE_OF_A_TRY = 0.4


def replanned(packing: Packing, chosen: Int64, search: Search) -> tuple[Int64, int]:
    """A matching as heavy and as large as `chosen`, and the most of the plan that any such keeps.

    Whatever the bonus, the bound on gain and bonuses together limits the bonuses of such matchings.
    """
    planned, gains, size = packing.planned, packing.gains.values, len(chosen)
    most = int(planned.sum())

    def improved(other: Int64) -> Int64:
        both = packing.filled(packing.recombined(chosen, other, ties=planned.astype(np.float64)))
        return both if len(both) >= size else chosen

    if planned[chosen].sum() < most:
        chosen = improved(packing.filled(np.flatnonzero(planned), chosen))
    for part in _BONUSES:
        if planned[chosen].sum() >= most or search.is_over:
            break
        bonus = part * (1 if packing.gains.is_whole else gains.min())
        problem = packing.problem.subset(packing.members)
        problem = replace(problem, weight=gains + bonus * planned, prefer=None)
        with search.aside(_SHARE_OF_A_TRY) as stage:
            found = auto(problem, stage)
        chosen = improved(found.chosen)
        slack = 0 if packing.gains.is_whole else 2 * TOLERANCE * found.bound
        most = int(min(most, (found.bound + slack - packing.value(chosen)) / bonus + 1e-6))
        if problem.gap(found):
            break
    return chosen, most
