"""Parquet as a source that workers read for themselves, by row group."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby
from math import ceil
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from tempomatch.cluster.survey import SAMPLE_ROWS, Reader, Survey, touching
from tempomatch.cluster.workers import Workers
from tempomatch.store.rows import Rows
from tempomatch_core.arrays import Array, Int32
from tempomatch_core.model.stream import Stream, magnitude_of
from tempomatch_core.options import WindowOptions
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.window import Window
from tempomatch_loaders.formats.opening import renamed
from tempomatch_loaders.formats.parquet import Dataset, RowGroup
from tempomatch_loaders.read import edge_reader
from tempomatch_loaders.rows import RowReader, Tally
from tempomatch_loaders.tidy import ticks_of
from tempomatch_loaders.timing import Columns

_ROWS_PER_TASK = 2_000_000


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


def survey_of_parquet(dataset: Dataset, options: WindowOptions, workers: Workers) -> Survey:
    """Have the workers check the rows, settle their types, and sample their times."""
    reader = _reader(dataset)
    groups, magnitude = _worth_reading(dataset, options)
    every = ceil(sum(group.rows for group in groups) / SAMPLE_ROWS) or 1
    shares = groupby(groups, key=lambda group: group.first // _ROWS_PER_TASK)
    tasks = [partial(_scan, dataset, list(share), every) for _, share in shares]
    extents, samples = [], []
    for scan in workers.run("survey", tasks):
        reader.tally.add(scan.tally)
        extents += scan.extents
        samples += scan.sample
    reader.require_rows()
    ticks = _ticks(reader, reader.no_rows())
    for name, empty in ticks.items():
        ticks[name] = np.concatenate([empty, *(sample[name] for sample in samples)])
    magnitude = max([magnitude, *(max(abs(one.first), abs(one.last)) for one in extents)])
    nobody = np.zeros(len(ticks["time"]), dtype=np.int32)
    sample = Stream(
        nobody[:1], nobody, nobody, ticks["time"], reader.kind, magnitude, ticks.get("end")
    )

    def reader_of(window: Window) -> Reader:
        wanted = [extent.group for extent in extents if extent.touches(window)]
        return partial(_read, dataset, wanted, reader.tally, window)

    def named(ids: Array) -> tuple[Stream, Int32]:
        index, vertices = pd.factorize(ids, sort=True)
        return replace(sample, vertices=vertices, notes=reader.notes), index.astype(np.int32)

    return Survey(sample, every, reader_of, named)


def _reader(dataset: Dataset) -> RowReader:
    """The top of the first file decides how columns are read, so that all workers agree."""
    return edge_reader(renamed(dataset.table(), dataset.options.columns), dataset.options)


def _worth_reading(dataset: Dataset, options: WindowOptions) -> tuple[list[RowGroup], float]:
    """The row groups that statistics do not put outside the window, and the magnitude they show."""
    listed = list(dataset.row_groups())
    groups = [group for group, _ in listed]
    reader = _reader(dataset)
    has_window = options.start is not None or options.end is not None
    if not (has_window and groups and dataset.is_uniform and reader.plain_columns):
        return groups, 0
    # Any part shows the kind of time, since the column has one type throughout.
    part = next(reader.parts())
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


def _scan(dataset: Dataset, groups: list[RowGroup], every: int) -> _Scan:
    reader, extents, sample = _reader(dataset), [], []
    for group in groups:
        random, ranges = np.random.default_rng(group.first), []
        for _, ticks in _parts(reader, dataset, [group]):
            time, end = ticks["time"], ticks.get("end", ticks["time"])
            ranges.append((time.min().item(), time.max().item(), end.max().item()))
            drawn = random.integers(every, size=len(time)) == 0
            sample.append({name: values[drawn] for name, values in ticks.items()})
        if ranges:
            firsts, lasts, reaches = zip(*ranges, strict=True)
            extents.append(_Extent(group, min(firsts), max(lasts), max(reaches)))
    return _Scan(reader.tally, extents, sample)


def _read(dataset: Dataset, groups: list[RowGroup], whole: Tally, window: Window) -> Rows:
    reader = _reader(dataset)
    reader.tally.add(whole)
    parts = [reader.no_rows()]
    for part, ticks in _parts(reader, dataset, groups):
        keep = pa.array(touching(window, ticks["time"], ticks.get("end")))
        parts.append({name: values.filter(keep) for name, values in part.items()})
    frame = reader.tidy(parts).frame
    source, target = frame["source"].to_numpy(), frame["target"].to_numpy()
    end = ticks_of(frame["end"]) if "end" in frame else None
    return Rows(reader.kind, source, target, ticks_of(frame["time"]), end)


def _parts(
    reader: RowReader, dataset: Dataset, groups: list[RowGroup]
) -> Iterator[tuple[Columns, dict[str, Array]]]:
    for part in reader.parts_of(dataset.table(groups)):
        yield part, _ticks(reader, part)


def _ticks(reader: RowReader, part: Columns) -> dict[str, Array]:
    frame = reader.tidy([{name: part[name] for name in ("time", "end") if name in part}]).frame
    return {name: ticks_of(frame[name]) for name in frame}
