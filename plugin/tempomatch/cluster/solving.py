"""A job on a cluster: slabs, and then the seams between them."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from math import ceil, isfinite

import numpy as np

from tempomatch.cluster.joining import Numbering, fixed_around, joined, mended, renumbered
from tempomatch.cluster.plan import Plan, Profile, Span, rounds
from tempomatch.cluster.survey import Survey
from tempomatch.cluster.tasks import Model, Outcome, Task
from tempomatch.cluster.workers import Workers
from tempomatch.solvers.search import Search
from tempomatch_core.arrays import Int64
from tempomatch_core.errors import InputError
from tempomatch_core.model.problem import Problem, relative_gap
from tempomatch_core.model.stream import Stream
from tempomatch_core.options import SolverOptions

# The seams get their share of the timed edges as their share of the effort, within these limits.
_LEAST_FOR_SEAMS, _MOST_FOR_SEAMS = 0.02, 0.5


@dataclass
class Totals:
    """What the tasks report, added up. `seconds` are the workers' own, by step."""

    upper_bound: int = 0
    longest_run: int = 0
    counts: Counter[str] = field(default_factory=Counter)
    seconds: defaultdict[str, float] = field(default_factory=lambda: defaultdict(float))


class Job:
    """One search of a surveyed stream. The limits of `search` are for all its tasks together."""

    def __init__(
        self, survey: Survey, model: Model, slabs: int | None, search: Search, workers: Workers
    ) -> None:
        self._survey, self._model, self._search, self._workers = survey, model, search, workers
        profile = Profile.of(model.window.cut(survey.sample), survey.every, model.grid)
        self._plan = Plan.of(profile, model.delta, slabs)
        self._numbering = Numbering()
        # The index among the sorted vertices for each number, known once all slabs are in.
        self._vertex = np.zeros(0, dtype=np.int32)
        in_seams = sum(map(profile.edges, self._plan.seams()))
        share = in_seams / (in_seams + profile.edges()) if in_seams else 0
        self._for_seams = share and min(max(share, _LEAST_FOR_SEAMS), _MOST_FOR_SEAMS)
        self.totals = Totals()

    def solve(self) -> tuple[Stream, Problem]:
        """A stream that has the vertices and the notes, and the matching in those vertices."""
        slabs, totals = self._plan.slabs(), self.totals
        found, extremes = [], []
        for outcome in self._run(
            "slab",
            [slab.with_borders for slab in slabs],
            [partial(Task.slab, slab=slab) for slab in slabs],
            share=1 - self._for_seams,
        ):
            found.append(self._numbering.add(outcome.pairings))
            totals.upper_bound += outcome.upper_bound
            totals.longest_run = max(totals.longest_run, outcome.longest_run)
            totals.counts.update(outcome.counts)
            extremes += outcome.extremes
        totals.counts.update(slabs=len(slabs), vertices=len(self._numbering.ids))
        if extremes:  # Where delta spans several slabs, this is less than the sum of their bounds.
            turns = (max(extremes) - min(extremes)) // self._model.delta + 1
            totals.upper_bound = min(totals.upper_bound, totals.counts["vertices"] // 2 * turns)
        stream, self._vertex = self._survey.named(self._numbering.ids)
        found = [renumbered(one, self._vertex, len(stream.vertices)) for one in found]
        matching, lost = joined(found, slabs)
        return stream, self._mend(matching, lost)

    def _mend(self, matching: Problem, lost: Int64) -> Problem:
        """Solve the seams again. One at which no pairing was lost has nothing to win back."""
        search, seams = self._search, self._plan.seams(lost)
        search.report(len(matching), self.totals.upper_bound)
        ids = np.empty(matching.vertex_count, dtype=self._numbering.ids.dtype)
        ids[self._vertex] = self._numbering.ids
        for group in rounds(seams, matching.delta):
            gap = relative_gap(len(matching), self.totals.upper_bound)
            if gap <= search.options.gap_limit or search.monitor.stop.is_set():
                break
            steps = [
                partial(Task.seam, seam=seam, fixed=fixed_around(matching, seam, ids))
                for seam in group
            ]
            outcomes = self._run("seam", group, steps, self._for_seams * len(group) / len(seams))
            matching = mended(matching, group, [self._offer(one, matching) for one in outcomes])
            self.totals.counts["seams"] += len(group)
            search.report(len(matching), self.totals.upper_bound)
        return matching

    def _offer(self, outcome: Outcome, matching: Problem) -> Problem:
        offer = self._numbering.add(outcome.pairings)
        if len(self._numbering.ids) > len(self._vertex):
            raise InputError("The data changed while the workers read it. Run the job again.")
        return renumbered(offer, self._vertex, matching.vertex_count)

    def _run(
        self,
        what: str,
        spans: Sequence[Span],
        steps: Sequence[Callable[[Task], Outcome]],
        share: float,
    ) -> Iterator[Outcome]:
        """Take each step on its span of starts, all at once and with a share of the effort."""
        model, options = self._model, self._options(share, len(spans))
        tasks = [
            partial(
                step,
                Task(self._workers.job, model, self._survey.reader(model.to_read(span)), options),
            )
            for span, step in zip(spans, steps, strict=True)
        ]
        for outcome in self._workers.run(what, tasks):
            for step, seconds in outcome.seconds.items():
                self.totals.seconds[step] += seconds
            yield outcome

    def _options(self, share: float, tasks: int) -> SolverOptions:
        """Work is divided among the tasks, and time among the waves in which they can run."""
        search, given = self._search, self._search.options
        values = {name: getattr(given, name) for name in SolverOptions.model_fields}
        values["concurrency"] = given.concurrency or 1
        if given.work_limit is not None:
            values["work_limit"] = given.work_limit * share / tasks
        if isfinite(search.time_limit):
            values["time_limit"] = search.time_limit * share / ceil(tasks / self._workers.lanes())
        return SolverOptions.parse(values)
