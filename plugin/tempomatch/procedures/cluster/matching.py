"""The job itself: survey, solve in slabs, and give the result that one process would give."""

from dataclasses import dataclass, replace
from functools import cached_property
from time import perf_counter

import numpy as np

from tempomatch.cluster.matching import Matching
from tempomatch.cluster.solving import Job
from tempomatch.cluster.survey import Survey
from tempomatch.cluster.totals import Totals
from tempomatch.cluster.workers import Workers, open_workers
from tempomatch.procedures.cluster.posing import model_of, without_rows
from tempomatch.procedures.cluster.refusals import require_local_options, require_local_rules
from tempomatch.procedures.cluster.surveying import surveyed
from tempomatch.procedures.instance import Instance, are_whole, parameters_of, require_summable
from tempomatch.procedures.posing.notes import empty_hint, merge_notes, worthless_note
from tempomatch.procedures.posing.rules import require_plain
from tempomatch.procedures.remarks import beyond_note, remarks
from tempomatch.procedures.result import Result, Seconds
from tempomatch.procedures.source import Source, table_of
from tempomatch.solvers.anytime import STOPPED
from tempomatch.solvers.search import Monitor, Search
from tempomatch.solvers.table import algorithm_named
from tempomatch_core.errors import named
from tempomatch_core.model.stream import Stream, TimedEdges
from tempomatch_core.options import Options
from tempomatch_core.time.grid import Grid
from tempomatch_loaders.output import read_table
from tempomatch_loaders.vertex_rules import vertex_rules_of


@dataclass(frozen=True, eq=False, kw_only=True)
class _Answer(Instance):
    """All that the caller holds: no timed edge, and of the candidates only the pairings."""

    all_weights_are_whole: bool

    @cached_property
    def has_whole_weights(self) -> bool:
        return self.all_weights_are_whole


def solve_on_cluster(source: Source, options: Options, monitor: Monitor) -> Result:
    """Read and solve in slabs, on the cluster that the options name."""
    require_local_options(options)
    began = perf_counter()
    # What is sent to the workers must not hold a client.
    own = _with_rules_checked(options.model_copy(update={"scheduler": None}))
    with open_workers(options.scheduler, monitor) as workers:
        return _solve(surveyed(source, own, workers), own, workers, began)


def _with_rules_checked(options: Options) -> Options:
    """The vertices' rules are read first, so that a quota is refused before any work."""
    if options.vertex_rules is None:
        return options
    frame, title = read_table(table_of("vertex_rules", options)), named("vertex_rules")
    require_local_rules(vertex_rules_of(frame, title), title)
    return options.model_copy(update={"vertex_rules": frame})


def _solve(survey: Survey, options: Options, workers: Workers, began: float) -> Result:
    model, grid_notes = model_of(survey, options, workers)
    if not algorithm_named(options.algorithm).takes_rules:
        require_plain(f"The algorithm {options.algorithm}", options, model.like)
    surveying, search = perf_counter() - began, Search(options, workers.monitor)
    with workers.stopping_on_interrupt():
        job = Job(survey, model, options.slabs, search, workers)
        stream, matching = job.solve()
    totals, counts = job.totals, job.totals.counts
    notes = [*stream.notes, *grid_notes, *merge_notes(counts["loops"], counts["repeats"])]
    if not counts["candidates"]:
        sample = model.window.cut(survey.sample)
        notes.append(empty_hint(sample, model.grid, totals.longest_run, matching.gamma))
    notes += worthless_note(counts["worthless"])
    instance = _answer(stream, model.grid, matching, totals, tuple(notes))
    if matching.beyond is not None:
        notes += beyond_note(matching.beyond)
    notes += remarks(instance, slice(None))
    # Workers read, build and solve side by side, so each step gets its share of the time.
    elapsed, spent = search.elapsed, sum(totals.seconds.values())
    shares = Seconds(**{step: elapsed * part / spent for step, part in totals.seconds.items()})
    return Result(
        size=len(matching),
        upper_bound=totals.upper_bound,
        algorithm=options.algorithm,
        vertices=counts["vertices"],
        timed_edges=counts["timed_edges"],
        candidates=counts["candidates"],
        seconds=replace(shares, read=shares.read + surveying),
        parameters=parameters_of(instance, options) | {"slabs": counts["slabs"]},
        notes=(*notes, *_search_notes(totals, workers.monitor)),
        history=tuple(
            replace(moment, seconds=moment.seconds * shares.solve / elapsed)
            for moment in search.history
        ),
        _instance=instance,
        _solution=job.solution(matching),
    )


def _answer(
    stream: Stream, grid: Grid, matching: Matching, totals: Totals, notes: tuple[str, ...]
) -> Instance:
    require_summable(masses := np.array(totals.masses))
    none = matching.subset(slice(0))
    return _Answer(
        without_rows(stream),
        grid,
        TimedEdges(none.source, none.target, none.start, matching.vertex_count),
        notes,
        matching,
        all_weights_are_whole=not totals.counts["fractional"] and are_whole(masses),
    )


def _search_notes(totals: Totals, monitor: Monitor) -> list[str]:
    """A solver's own notes are about one slab, and would mislead."""
    counts = totals.counts
    notes = [f"Slabs solved on Dask: {counts['slabs']:,}. Seams solved again: {counts['seams']:,}."]
    return [*notes, STOPPED] if monitor.stop.is_set() else notes
