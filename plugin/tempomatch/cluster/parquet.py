"""Parquet as a source that workers read for themselves, by row group."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby
from math import ceil
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from tempomatch.cluster.survey import SAMPLE_ROWS, Reader, Survey, numbered, touching
from tempomatch.cluster.workers import Workers
from tempomatch_core.arrays import Array, Int32, Mask
from tempomatch_core.errors import InputError
from tempomatch_core.model.stream import Stream, magnitude_of, rows_of
from tempomatch_core.options import Options
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.window import Window
from tempomatch_loaders.formats.opening import renamed
from tempomatch_loaders.formats.parquet import Dataset, RowGroup
from tempomatch_loaders.read import edge_reader
from tempomatch_loaders.rows import RowReader, Tally
from tempomatch_loaders.tidy import Tidy, ticks_of
from tempomatch_loaders.timing import Columns

_ROWS_PER_TASK = 2_000_000
_ENDS = ("source", "target")


@dataclass(frozen=True)
class _Extent:
    """The ticks of a row group: its first and last time, and the last that an interval reaches."""

    group: RowGroup
    first: float
    last: float
    reach: float

    def touches(self, window: Window) -> bool:
        return bool(touching(window, np.array([self.first]), np.array([self.reach]))[0])


@dataclass(frozen=True)
class _Scan:
    """What a worker found in some row groups. The sample has ticks of `time`, and of any `end`."""

    tally: Tally
    extents: list[_Extent]
    sample: list[dict[str, Array]]
    exemplars: list[Columns]


def survey_of_parquet(
    dataset: Dataset, options: Options, workers: Workers, stream_of: Callable[[Tidy], Stream]
) -> Survey:
    """Have the workers check the rows, settle their types, and sample their times.

    Where an id alone does not say all about a vertex, they list the vertices too.
    """
    reader = _reader(dataset)
    lists_vertices = reader.bipartite or options.vertex_rules is not None
    listed = ("length", "timeless", *(_ENDS if lists_vertices else ()))
    groups, magnitude = _worth_reading(dataset, options)
    every = ceil(sum(group.rows for group in groups) / SAMPLE_ROWS) or 1
    shares = groupby(groups, key=lambda group: group.first // _ROWS_PER_TASK)
    tasks = [partial(_scan, dataset, list(share), every, listed) for _, share in shares]
    extents, samples = [], []
    exemplars: list[Columns] = []
    for scan in workers.run("survey", tasks):
        reader.tally.add(scan.tally)
        extents += scan.extents
        samples += scan.sample
        exemplars = _exemplars(reader, exemplars + scan.exemplars, listed)
    reader.require_rows()
    ticks = _ticks(reader, reader.no_rows())
    for name, empty in ticks.items():
        ticks[name] = np.concatenate([empty, *(sample[name] for sample in samples)])
    magnitude = max([magnitude, *(max(abs(one.first), abs(one.last)) for one in extents)])
    tidy = reader.tidy([reader.no_rows(), *exemplars])
    sample = rows_of(stream_of(tidy), np.zeros(len(ticks["time"]), dtype=np.int32))
    sample = replace(sample, time=ticks["time"], end=ticks.get("end"), magnitude=magnitude)

    def reader_of(window: Window) -> Reader:
        wanted = [extent.group for extent in extents if extent.touches(window)]
        everyone = exemplars if lists_vertices else None
        return partial(_read, dataset, wanted, reader.tally, window, stream_of, everyone)

    def named(ids: Array) -> tuple[Stream, Int32]:
        loops = pd.DataFrame({"source": ids, "target": ids, "time": 0})
        stream = stream_of(replace(tidy, frame=loops))
        return replace(stream, magnitude=magnitude), stream.source

    return Survey(sample, every, reader_of, None if lists_vertices else named)


def _reader(dataset: Dataset, *, wishes: bool = True) -> RowReader:
    """The top of the first file decides how columns are read, so that all workers agree.

    In a window with both ends, a row without a time is a wish, as it is in one process.
    """
    options = dataset.options
    wishes &= len(options.given("start", "end")) == 2
    return edge_reader(renamed(dataset.table(), options.columns), options, wishes=wishes)


def _worth_reading(dataset: Dataset, options: Options) -> tuple[list[RowGroup], float]:
    """The row groups that statistics do not put outside the window, and the magnitude they show."""
    listed = list(dataset.row_groups())
    groups = [group for group, _ in listed]
    if not (options.given("start", "end") and groups and dataset.is_uniform):
        return groups, 0
    if options.vertex_rules is not None:  # A note says which of their ids the whole data lacks.
        return groups, 0
    try:
        reader = _reader(dataset, wishes=False)
        # Any part shows the kind of time, since the column has one type throughout.
        part = next(reader.parts())
    except InputError:  # The workers tell wishes from bad rows.
        return groups, 0
    if not reader.plain_columns:
        return groups, 0
    names = [dataset.names[at] for at in reader.plain_columns.values()]
    time = dataset.names[reader.plain_columns["time"]]
    if not all(_is_full(statistics.get(name)) for _, statistics in listed for name in names):
        return groups, 0
    extremes = [end for _, about in listed for end in (about[time].min, about[time].max)]
    ticks = _ticks(reader, {"time": pa.array(extremes).cast(part["time"].type, safe=False)})["time"]
    magnitude = magnitude_of(ticks)
    window = Window.of(Clock.of(reader.kind, magnitude, options), options)
    wanted = touching(window, ticks[::2], ticks[1::2])
    # One is read in any case, to give the ids and the times their types.
    return [groups[at] for at in np.flatnonzero(wanted)] or groups[:1], magnitude


def _is_full(statistics: Any) -> bool:
    return statistics is not None and statistics.has_min_max and statistics.null_count == 0


def _scan(dataset: Dataset, groups: list[RowGroup], every: int, listed: tuple[str, ...]) -> _Scan:
    reader, extents, sample = _reader(dataset), [], []
    exemplars: list[Columns] = []
    for group in groups:
        random, ranges = np.random.default_rng(group.first), []
        for part, ticks in _parts(reader, dataset, [group]):
            exemplars.append(part)
            time, end = ticks["time"], ticks.get("end", ticks["time"])
            ranges.append((time.min().item(), time.max().item(), end.max().item()))
            drawn = random.integers(every, size=len(time)) == 0
            sample.append({name: values[drawn] for name, values in ticks.items()})
        if ranges:
            firsts, lasts, reaches = zip(*ranges, strict=True)
            extents.append(_Extent(group, min(firsts), max(lasts), max(reaches)))
        exemplars = _exemplars(reader, exemplars, listed)
    return _Scan(reader.tally, extents, sample, exemplars)


def _exemplars(reader: RowReader, parts: list[Columns], listed: tuple[str, ...]) -> list[Columns]:
    """The first row, and the first with each value of those `listed` columns that there are."""
    sizes = [len(part["time"]) for part in parts]
    is_first = np.zeros(sum(sizes), dtype=np.bool_)
    is_first[:1] = True
    for name in parts[0].keys() & listed if parts else ():
        column = reader.tidy([{name: part[name]} for part in parts]).frame[name]
        is_first |= ~column.duplicated().to_numpy()
    marks = np.split(is_first, np.cumsum(sizes, dtype=np.int64))
    return [_where(part, keep) for part, keep in zip(parts, marks, strict=False) if keep.any()]


def _read(
    dataset: Dataset,
    groups: list[RowGroup],
    whole: Tally,
    window: Window,
    stream_of: Callable[[Tidy], Stream],
    everyone: list[Columns] | None,
) -> Stream:
    """The rows that touch a window. Any rows of `everyone` give them the numbers of the sample."""
    reader = _reader(dataset)
    reader.tally.add(whole)
    parts = [reader.no_rows(), *(everyone or ())]
    lent = sum(len(part["time"]) for part in parts)
    for part, ticks in _parts(reader, dataset, groups):
        parts.append(_where(part, touching(window, ticks["time"], ticks.get("end"))))
    tidy = reader.tidy(parts)
    parts.clear()
    stream = stream_of(tidy)
    return stream if everyone is None else numbered(rows_of(stream, np.arange(lent, len(stream))))


def _where(part: Columns, keep: Mask) -> Columns:
    marks = pa.array(keep)
    return {name: values.filter(marks) for name, values in part.items()}


def _parts(
    reader: RowReader, dataset: Dataset, groups: list[RowGroup]
) -> Iterator[tuple[Columns, dict[str, Array]]]:
    for part in reader.parts_of(dataset.table(groups)):
        yield part, _ticks(reader, part)


def _ticks(reader: RowReader, part: Columns) -> dict[str, Array]:
    frame = reader.tidy([{name: part[name] for name in ("time", "end") if name in part}]).frame
    return {name: ticks_of(frame[name]) for name in frame}
