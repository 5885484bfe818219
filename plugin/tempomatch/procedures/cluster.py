"""A match whose reading and solving are done by the workers of a Dask cluster."""

from dataclasses import replace
from os import PathLike
from time import perf_counter

import numpy as np

from tempomatch.cluster.graph import survey_of_graph
from tempomatch.cluster.parquet import survey_of_parquet
from tempomatch.cluster.solving import Job, Totals
from tempomatch.cluster.survey import Survey, survey_of_stream
from tempomatch.cluster.tasks import Model
from tempomatch.cluster.workers import Workers, open_workers
from tempomatch.procedures.instance import Instance, parameters_of
from tempomatch.procedures.posing.notes import empty_hint, merge_notes, unit_note, zone_note
from tempomatch.procedures.posing.rules import require_plain, slot_counts
from tempomatch.procedures.result import Result, Seconds
from tempomatch.procedures.source import DataSource, Source
from tempomatch.solvers.anytime import STOPPED
from tempomatch.solvers.search import Monitor, Search
from tempomatch.store.bolt import Bolt
from tempomatch.store.source import GraphSource
from tempomatch.store.vertices import GraphStream, require_nodes
from tempomatch_core.errors import InputError, named
from tempomatch_core.model.problem import Problem, Solution
from tempomatch_core.model.stream import Stream, TimedEdges
from tempomatch_core.options import Options
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.grid import Grid
from tempomatch_core.time.window import Window
from tempomatch_loaders.formats.parquet import Dataset


def solve_on_cluster(source: Source, options: Options, monitor: Monitor) -> Result:
    """Read and solve in slabs, on the cluster that the options name."""
    if options.k is not None:
        raise InputError(
            f"{named('k')} is about the whole stream, which no worker sees. "
            f"Leave out {named('scheduler')}."
        )
    if options.radius is not None or options.algorithm == "ptas":
        raise _no_positions()
    require_plain("A job on Dask", options)
    began = perf_counter()
    with open_workers(options.scheduler, monitor) as workers:
        # What is sent to the workers must not hold a client.
        options = options.model_copy(update={"scheduler": None})
        survey = _survey(source, options, workers)
        if options.write is not None:
            _require_keys(survey.sample)
        return _solve(survey, options, workers, perf_counter() - began)


def _survey(source: Source, options: Options, workers: Workers) -> Survey:
    """Workers read for themselves where they can. Anything else is read here and sent to them."""
    why = "they read only Parquet and Neo4j"
    if isinstance(source, DataSource) and isinstance(source.data, str | PathLike):
        if dataset := Dataset.at(source.data, options):
            return survey_of_parquet(dataset, options, workers)
    elif isinstance(source, GraphSource):
        why = "they cannot share a driver of your own (connect with a URI)"
        if isinstance(bolt := source.graph, Bolt) and bolt.reopen is not None:
            if survey := survey_of_graph(bolt, bolt.reopen, options):
                return survey
            why = "they cannot seek in a query, or among times that are text, lists or mixed"
    workers.monitor.on_note(f"The stream is read here and sent to the workers, since {why}.")
    stream = source.read(options)
    if stream.places is not None:
        raise _no_positions()
    return survey_of_stream(stream)


def _no_positions() -> InputError:
    return InputError(
        f"Positions cannot be matched on Dask. Leave out {named('scheduler')}, "
        f"or load their links first, with {named('radius')}."
    )


def _require_keys(sample: Stream) -> None:
    if isinstance(sample, GraphStream):
        require_nodes(sample)
        if not sample.is_keyed:
            raise InputError(
                f"Some vertices have no {sample.key!r}, and a job on Dask needs it to find their "
                f"nodes again. Name a {named('key')} that all have, "
                f"or leave out {named('scheduler')}."
            )


def _solve(survey: Survey, options: Options, workers: Workers, surveying: float) -> Result:
    clock = Clock.of(survey.sample.kind, survey.sample.magnitude, options)
    grid, window = Grid.of(clock, options), Window.of(clock, options)
    model = Model(grid, window, *slot_counts(grid, options))
    search = Search(options, workers.monitor)
    with workers.stopping_on_interrupt():
        job = Job(survey, model, options.slabs, search, workers)
        stream, matching = job.solve()
    totals, counts = job.totals, job.totals.counts
    notes = [*stream.notes, *unit_note(clock, options), *zone_note(survey.sample, grid, options)]
    notes += merge_notes(counts["loops"], counts["repeats"])
    if not counts["candidates"]:
        notes.append(empty_hint(window.cut(survey.sample), grid, totals.longest_run, model.gamma))
    instance = _instance(stream, grid, matching, tuple(notes))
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
        _solution=Solution(np.arange(len(matching)), totals.upper_bound),
    )


def _instance(stream: Stream, grid: Grid, matching: Problem, notes: tuple[str, ...]) -> Instance:
    """All that the caller holds: no timed edge, and of the candidates only the pairings."""
    none = matching.subset(slice(0))
    edges = TimedEdges(none.source, none.target, none.start, matching.vertex_count)
    return Instance(stream, grid, edges, notes, matching)


def _search_notes(totals: Totals, monitor: Monitor) -> list[str]:
    """A solver's own notes are about one slab, and would mislead."""
    counts = totals.counts
    notes = [f"Slabs solved on Dask: {counts['slabs']:,}. Seams solved again: {counts['seams']:,}."]
    return [*notes, STOPPED] if monitor.stop.is_set() else notes
