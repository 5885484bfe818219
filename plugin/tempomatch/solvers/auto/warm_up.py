"""Compile the plain solver on its first use, so that no later problem has to wait for a part."""

from functools import cache

import numpy as np

from tempomatch.solvers.auto.anneal import anneal
from tempomatch.solvers.auto.effort import Effort
from tempomatch.solvers.auto.matching import Matching, unblocked
from tempomatch.solvers.auto.odd_sets import violated_cuts
from tempomatch.solvers.auto.recombine import recombine
from tempomatch.solvers.auto.reduction import reduced
from tempomatch.solvers.auto.relaxation import Relaxation
from tempomatch.solvers.auto.standing import PlainStanding
from tempomatch.solvers.auto.walk import walk
from tempomatch.solvers.search import Search
from tempomatch_core.jit import announcing_compilation
from tempomatch_core.model.problem import Problem
from tempomatch_core.model.rows import Rows
from tempomatch_core.options import SolverOptions


@cache
def warm_up() -> None:
    """Run every kernel on a triangle, unless the first of them turns out to be cached."""
    source, target = np.array([[0, 0, 1], [1, 2, 2]], dtype=np.int32)
    triangle = Problem(source, target, np.zeros(3, dtype=np.int64), 3, gamma=1, delta=2)
    misses: list[bool] = []
    with announcing_compilation(lambda: misses.append(True)):
        reduced(triangle)
    if not misses:
        return
    everything, rng = np.arange(3), np.random.default_rng(0)
    matching = Matching.of(Rows.of(triangle), everything)
    unblocked(matching, everything)
    recombine(matching, everything[1:2])
    effort = Effort(1e-4, Search(SolverOptions(work_limit=1)), halted=lambda: False)
    anneal(matching, np.ones(3, dtype=np.float32), effort, 0.1, rng)
    effort.spent = 0
    walk(triangle, matching, effort, rng)
    standing = PlainStanding(triangle)
    relaxation = Relaxation(standing.rows)
    relaxation.step(1)
    relaxation.bounds(standing.labels, 1)
    violated_cuts(triangle, relaxation.shares, everything, 1)
