"""Keep a few candidates of each group: the step that all the kernels have in common."""

import numpy as np

from tempomatch_core.arrays import Int32, Int64, Mask
from tempomatch_core.jit import compiled


def keep_first(ends: Int32, quotas: Int64) -> Mask:
    """Keep the first `quotas[g]` candidates of each group g. `ends` has two groups a candidate."""
    kept = np.zeros(ends.shape[1], dtype=np.bool_)
    _fill(ends, quotas.copy(), 1, kept)
    return kept


def keep_shared(ends: Int32, quotas: Int64) -> Mask:
    """As `keep_first`, but with candidates that count for two groups before the others.

    A group within its quota is kept whole in any case, so those candidates come first of all.
    """
    whole = np.bincount(ends.ravel(), minlength=len(quotas)) <= quotas
    kept = whole[ends[0]] | whole[ends[1]]
    missing = quotas - np.bincount(ends[:, kept].ravel(), minlength=len(quotas))
    for groups_served in (2, 1):
        _fill(ends, missing, groups_served, kept)
    return kept


@compiled
def _fill(ends: Int32, missing: Int64, groups_served: int, kept: Mask) -> None:
    for candidate in range(len(kept)):
        one, other = ends[0, candidate], ends[1, candidate]
        if not kept[candidate] and int(missing[one] > 0) + int(missing[other] > 0) >= groups_served:
            kept[candidate] = True
            missing[one] -= 1
            missing[other] -= 1
