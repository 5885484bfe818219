"""The problem of a slab, posed by the code that poses a whole stream."""

from collections import Counter
from dataclasses import replace
from datetime import timedelta
from functools import partial
from time import perf_counter
from typing import TypeVar

import numpy as np

from tempomatch.cluster.model import Model, Posed, with_vertices_of
from tempomatch.cluster.plan import Span
from tempomatch.cluster.survey import Reader, Survey, numbered
from tempomatch.cluster.workers import Workers
from tempomatch.procedures.instance import build, with_candidates
from tempomatch.procedures.posing.slots import gridded, slotted
from tempomatch.procedures.posing.times import coarsest, lengths_of, uses_whole_slots
from tempomatch_core.arrays import Int32, Int64, Mask
from tempomatch_core.model.candidates import longest_run
from tempomatch_core.model.links import Links
from tempomatch_core.model.problem import Problem
from tempomatch_core.model.stream import Stream, rows_of
from tempomatch_core.options import ModelOptions, Options
from tempomatch_core.options.rules import TABLES
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.grid import Grid
from tempomatch_core.time.window import Window

_Pairs = TypeVar("_Pairs", Problem, Links)


def model_of(survey: Survey, options: Options, workers: Workers) -> tuple[Model, tuple[str, ...]]:
    """The model of a job, and the notes on its grid. What one process would refuse, this does."""
    sample = survey.sample
    outline = replace(without_rows(sample), notes=())
    # The tables are beside the sample by now, and no other option is of use to a worker.
    names = ModelOptions.model_fields.keys() - {*TABLES}
    own = ModelOptions.model_construct(**{name: getattr(options, name) for name in names})
    sent = replace(numbered(outline), beside=outline.beside)
    step = None if options.resolution else _coarsest(survey, sent, own, workers)
    noted, grid = gridded(outline, options, step)
    own = own.model_copy(update={"resolution": grid.resolution, "start": None, "end": None})
    if not len(outline.vertices):
        outline = replace(outline, vertices=np.zeros(1, dtype=np.int64))
    like, window = build(outline, own).problem, Window.of(grid.clock, options)
    lengths = () if sample.length is None else sample.length.values
    longest = max((grid.slot_count("A row's length", one) for one in lengths), default=like.gamma)
    return Model(grid, window, like, longest, partial(_pose, sent, own, grid, window)), noted.notes


def without_rows(stream: Stream) -> Stream:
    """The vertices, the kinds of column and the tables of a stream."""
    return rows_of(stream, np.zeros(0, dtype=np.int64))


def _coarsest(
    survey: Survey, outline: Stream, options: ModelOptions, workers: Workers
) -> timedelta | None:
    """The resolution that loses nothing of any row, if the job is one that gets such a default."""
    sample, lengths = survey.sample, list(lengths_of(outline, options))
    if (step := coarsest(sample, options, lengths)) is None or survey.every == 1:
        return step
    window = Window.of(Clock.of(sample.kind, sample.magnitude, options), options)
    tasks = [partial(_coarsest_of, reader, outline, options) for reader in survey.shares(window)]
    steps = list(workers.run("resolution", tasks))
    return coarsest(sample, options, [*lengths, *filter(None, steps)]) if all(steps) else None


def _coarsest_of(reader: Reader, outline: Stream, options: ModelOptions) -> timedelta | None:
    return coarsest(_as_part_of(outline, reader()), options, lengths_of(outline, options))


def _pose(
    outline: Stream,
    options: ModelOptions,
    grid: Grid,
    window: Window,
    reader: Reader,
    slots: Span,
    own: Span,
) -> Posed:
    stream, read = window.cut(_as_part_of(outline, reader())), perf_counter()
    if stream.end is not None:  # Once they are cut, they no longer show which is the first.
        stream = rows_of(stream, np.argsort(stream.time, kind="stable"))
    first = grid.slots(stream.time)
    last = first if stream.end is None else grid.last_slots(stream.time, stream.end)
    is_loop = stream.source == stream.target
    loops = np.count_nonzero(is_loop & own.holds(first)) if stream.visited is None else 0
    touched = _slots_in(own, first, last, ~is_loop)
    stream = _within(slots, stream, grid, first, last)
    del first, last, is_loop
    part = slotted(stream, options)
    stream = without_rows(stream)  # Their memory is better spent on the candidates.
    part = replace(part, stream=stream)
    instance, linked = with_candidates(part, options), part.edges.linked()
    distinct = int(np.count_nonzero(own.holds(part.edges.slot)))
    repeats = 0 if uses_whole_slots(stream, options) else touched - distinct
    number = np.cumsum(linked, dtype=np.int32) - 1
    return Posed(
        stream.vertices[linked],
        _renumbered(with_vertices_of(instance.problem, np.flatnonzero(linked)), number),
        Counter(timed_edges=distinct, loops=int(loops), repeats=repeats),
        0 if len(instance.problem) else longest_run(part.edges),
        None if part.whole is None else _renumbered(part.whole, number),
        read,
    )


def _renumbered(pairs: _Pairs, number: Int32) -> _Pairs:
    return replace(pairs, source=number[pairs.source], target=number[pairs.target])


def _as_part_of(outline: Stream, part: Stream) -> Stream:
    """Some rows, with all that the whole stream has and they alone do not show."""
    part = replace(part, kind=outline.kind, magnitude=outline.magnitude, beside=outline.beside)
    if outline.end is not None and part.end is None:
        part = replace(part, end=part.time)
    if outline.weight is not None and part.weight is None:
        part = replace(part, weight=np.ones(len(part)))
    return part


def _slots_in(span: Span, first: Int64, last: Int64, which: Mask) -> int:
    """How many slots of a span some rows touch, each from its `first` to its `last`."""
    which = which & (first < span.end) & (last >= span.first)
    if last is first:
        return int(np.count_nonzero(which))
    return int((np.minimum(last, span.end - 1) - np.maximum(first, span.first) + 1)[which].sum())


def _within(span: Span, stream: Stream, grid: Grid, first: Int64, last: Int64) -> Stream:
    """The rows that touch some slots, with intervals cut down to them. Each keeps its weight."""
    keep = (first < span.end) & (last >= span.first)
    stream = rows_of(stream, keep)
    if stream.end is None:
        return stream
    first, last = first[keep], last[keep]
    time = np.where(first < span.first, grid.ticks(np.maximum(first, span.first)), stream.time)
    end = np.where(last >= span.end, grid.ticks(np.minimum(last, span.end)), stream.end)
    return replace(stream, time=time, end=end)
