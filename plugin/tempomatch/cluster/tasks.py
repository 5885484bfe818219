"""What runs on a worker: read some slots, and solve a slab or a seam."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from time import perf_counter

import numpy as np
import pandas as pd

from tempomatch.cluster.matching import Matching, Pairings
from tempomatch.cluster.model import Model, with_vertices_of
from tempomatch.cluster.plan import Slab, Span
from tempomatch.cluster.survey import Reader
from tempomatch.cluster.workers import stop_of
from tempomatch.solvers.search import Monitor, Search
from tempomatch.solvers.table import algorithm_named
from tempomatch_core.arrays import Array, Mask
from tempomatch_core.model.blocking import NOTHING, blocks
from tempomatch_core.model.components import component_labels
from tempomatch_core.model.problem import Problem
from tempomatch_core.options import SolverOptions


@dataclass(frozen=True, eq=False)
class Outcome:
    """What a task found. The `counts` of all slabs add up to those of the stream.

    Attributes
    ----------
    pairings
        Their ids are all that have a timed edge in what it read.
    slack
        By how much a matching of its candidates could be worth more than these pairings.
    extremes
        The first and the last start of its candidates, if it has any.
    longest_run
        Known only if it has no candidate.
    heaviest, mass
        The greatest of its candidates' weights, and the sum of their absolute values.
    """

    pairings: Pairings
    upper_bound: int
    slack: float
    counts: Counter[str]
    extremes: list[int]
    longest_run: int
    heaviest: float
    mass: float
    seconds: dict[str, float]


@dataclass(frozen=True, eq=False)
class Task:
    """A search by the job of this name, among rows that `reader` gives."""

    job: str
    model: Model
    reader: Reader
    options: SolverOptions

    def slab(self, slab: Slab) -> Outcome:
        """Solve the candidates of a slab as if there were no others."""
        reach = self.model.reach
        return self._solve(
            slab.with_borders, slab.own, lambda found, _: found.subset(_owned(found, slab, reach))
        )

    def seam(self, seam: Span, fixed: Pairings) -> Outcome:
        """Solve the candidates of a seam in the room that the pairings around it leave."""
        return self._solve(seam, seam, lambda found, ids: _beside(found, ids, fixed))

    def _solve(
        self, starts: Span, own: Span, narrowed: Callable[[Problem, Array], Problem]
    ) -> Outcome:
        began = perf_counter()
        posed = self.model.pose(self.reader, self.model.needs(starts), own)
        posed = replace(posed, problem=narrowed(starts.of(posed.problem), posed.ids))
        problem, built = posed.problem, perf_counter()
        search = Search(self.options, Monitor(stop=stop_of(self.job)))
        solution = algorithm_named(self.options.algorithm).solve(problem, search)
        chosen = replace(problem.subset(solution.chosen), rules=None)
        beyond = None if posed.whole is None else ~posed.whole.cover(chosen)
        weights = np.zeros(0) if problem.weight is None else problem.weight
        counts = Counter(
            candidates=len(problem),
            worthless=int(np.count_nonzero(weights <= 0)),
            fractional=int(np.count_nonzero(weights % 1)),
        )
        return Outcome(
            Pairings(posed.ids, Matching.of(chosen, beyond)),
            solution.upper_bound,
            solution.bound - problem.value(solution.chosen),
            posed.counts + counts,
            problem.start[:1].tolist() + problem.start[-1:].tolist(),
            posed.longest_run,
            float(weights.max(initial=0)),
            float(np.abs(weights).sum()),
            {"read": posed.read - began, "build": built - posed.read, "solve": search.elapsed},
        )


def _owned(problem: Problem, slab: Slab, reach: int) -> Mask:
    """Mark the candidates that are this slab's, of those in it and in its borders."""
    owned = slab.own.holds(problem.start)
    before, after = (border.among(problem.start) for border in (slab.before, slab.after))
    owned[before] = _goes_later(problem.subset(before), slab.before, slab.own.first, reach)
    owned[after] = ~_goes_later(problem.subset(after), slab.after, slab.own.end, reach)
    return owned


def _goes_later(problem: Problem, border: Span, cut: int, reach: int) -> Mask:
    """Mark the candidates of a border that belong to the slab after its cut.

    Both neighbours see the same border and so decide alike. A component is split at the cut only
    if its conflicts may go on beyond both ends of the border. Any other goes whole to one side,
    where it costs neither a pairing nor anything of the bound.
    """
    labels = component_labels(problem)
    inner = border.widened(1 - reach, 1 - reach)
    reaches_back = np.isin(labels, labels[problem.start < inner.first])
    reaches_on = np.isin(labels, labels[problem.start >= inner.end])
    return ~reaches_back | (reaches_on & (problem.start >= cut))


def _beside(problem: Problem, ids: Array, fixed: Pairings) -> Problem:
    """The candidates for which the `fixed` pairings leave room, with those as kept."""
    if not len(problem) or not len(fixed.chosen):
        return problem
    vertex, everyone = pd.factorize(np.concatenate([ids, fixed.ids]))
    # A vertex that only a fixed pairing has is in no candidate, so any rules will do for it.
    wider = with_vertices_of(problem, np.minimum(np.arange(len(everyone)), len(ids) - 1))
    kept = fixed.chosen.renumbered(vertex[len(ids) :].astype(np.int32), wider)
    wider = replace(wider, kept=kept.as_kept())
    free = blocks(wider, np.zeros(0, dtype=np.int64)).rule == NOTHING
    # Without rules every limit is 1, so the kept pairings mean nothing to what they do not block.
    return (problem if problem.rules is None else wider).subset(free)
