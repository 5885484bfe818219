"""What `prefer` chooses by, worked out from the definitions. Kept pairings count too."""

import numpy as np

from tempomatch_core.arrays import Int64
from tempomatch_core.model.problem import Problem
from tempomatch_core.model.resources import holds, pair_numbers
from tempomatch_core.model.spans import Spans


def measures(problem: Problem, chosen: Int64) -> dict[str, int]:
    """The figures of the problem's preference, the weightiest first.

    More `different_pairs` is better, and less of each of the others.
    """
    pairings = problem.subset(chosen).with_kept()
    ends = np.concatenate([pairings.source, pairings.target])
    if problem.prefer == "variety":
        return {"different_pairs": int(pair_numbers(pairings).max(initial=-1)) + 1}
    if problem.prefer == "fair":
        counts = np.bincount(ends, minlength=problem.vertex_count)
        return {"unpaired": int((counts == 0).sum()), "sum_of_squares": int(counts @ counts)}
    if problem.prefer == "compact":
        # A vertex that must rest is not idle.
        busy = Spans.lasting(ends, np.tile(pairings.start, 2), holds(pairings).ravel()).merged()
        return {"breaks": len(busy) - len(np.unique(ends))}
    return {}
