"""A job on a cluster: slabs, and then the seams between them."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from math import ceil, isfinite

import numpy as np

from tempomatch.cluster.joining import Numbering, around, joined, mended, to_send
from tempomatch.cluster.matching import Matching
from tempomatch.cluster.model import Model, with_vertices_of
from tempomatch.cluster.plan import Plan, Profile, Span, rounds
from tempomatch.cluster.survey import Survey
from tempomatch.cluster.tasks import Outcome, Task
from tempomatch.cluster.totals import Totals
from tempomatch.cluster.workers import Workers
from tempomatch.solvers.search import Search
from tempomatch_core.arrays import Int64
from tempomatch_core.errors import InputError
from tempomatch_core.model.problem import Problem, Solution
from tempomatch_core.model.stream import Stream
from tempomatch_core.options import SolverOptions

# The seams get their share of the timed edges as their share of the effort, within these limits.
_LEAST_FOR_SEAMS, _MOST_FOR_SEAMS = 0.02, 0.5


class Job:
    """One search of a surveyed stream. The limits of `search` are for all its tasks together."""

    def __init__(
        self, survey: Survey, model: Model, slabs: int | None, search: Search, workers: Workers
    ) -> None:
        self._survey, self._model, self._search, self._workers = survey, model, search, workers
        profile = Profile.of(model.window.cut(survey.sample), survey.every, model.grid)
        self._plan = Plan.of(profile, model.reach, slabs)
        self._numbering = Numbering()
        # The index among the sorted vertices for each number, known once all slabs are in.
        self._vertex = np.zeros(0, dtype=np.int32)
        in_seams = sum(map(profile.edges, self._plan.seams()))
        share = in_seams / (in_seams + profile.edges()) if in_seams else 0
        self._for_seams = share and min(max(share, _LEAST_FOR_SEAMS), _MOST_FOR_SEAMS)
        self.totals = Totals()

    def solve(self) -> tuple[Stream, Matching]:
        """A stream that has the vertices and the notes, and the matching in those vertices."""
        slabs, found = self._plan.slabs(), []
        for outcome in self._run(
            "slab",
            [slab.with_borders for slab in slabs],
            [partial(Task.slab, slab=slab) for slab in slabs],
            share=1 - self._for_seams,
        ):
            found.append(self._numbering.add(outcome.pairings))
            self.totals.add(outcome)
        stream, like = self._name_vertices()
        self.totals.settle(found, with_vertices_of(like, self._vertex))
        found = [one.renumbered(self._vertex, like) for one in found]
        return stream, self._mend(*joined(found, slabs, self._model.reach))

    def solution(self, matching: Matching) -> Solution:
        """All of these pairings, with the bounds of the whole stream."""
        chosen, bound = np.arange(len(matching)), self.totals.weight_bound
        if bound is not None:
            bound = max(bound, matching.value(chosen))
        return Solution(chosen, self.totals.upper_bound, weight_bound=bound)

    def _name_vertices(self) -> tuple[Stream, Problem]:
        """A stream and a problem that have every vertex that the slabs have found."""
        survey, like, ids = self._survey, self._model.like, self._numbering.ids
        if survey.named is None:
            self._vertex = ids.astype(np.int32)
            return survey.sample, with_vertices_of(like, np.arange(len(survey.sample.vertices)))
        stream, self._vertex = survey.named(ids)
        # No vertex has rules of its own, since nobody knew them all.
        return stream, with_vertices_of(like, np.zeros(len(stream.vertices), dtype=np.int32))

    def _mend(self, matching: Matching, lost: Int64) -> Matching:
        """Solve the seams again. One at which no pairing was lost has nothing to win back."""
        search, seams, reach = self._search, self._plan.seams(lost), self._model.reach
        ids = np.empty(matching.vertex_count, dtype=self._numbering.ids.dtype)
        ids[self._vertex] = self._numbering.ids
        gap = self._report(matching)
        for group in rounds(seams, reach):
            if gap <= search.options.gap_limit or search.monitor.stop.is_set():
                break
            steps = [
                partial(Task.seam, seam=seam, fixed=to_send(around(matching, seam, reach), ids))
                for seam in group
            ]
            outcomes = self._run("seam", group, steps, self._for_seams * len(group) / len(seams))
            offers = [self._offer(one, matching) for one in outcomes]
            matching = mended(matching, group, offers, reach)
            self.totals.counts["seams"] += len(group)
            gap = self._report(matching)
        return matching

    def _report(self, matching: Matching) -> float:
        """Tell the search of a matching, and return its gap."""
        solution = self.solution(matching)
        self._search.report_solution(matching, solution)
        return matching.gap(solution)

    def _offer(self, outcome: Outcome, matching: Matching) -> Matching:
        offer = self._numbering.add(outcome.pairings)
        if len(self._numbering.ids) > len(self._vertex):
            raise InputError("The data changed while the workers read it. Run the job again.")
        return offer.renumbered(self._vertex, matching)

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
