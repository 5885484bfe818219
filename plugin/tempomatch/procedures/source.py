"""Where a procedure gets its stream from."""

from dataclasses import dataclass, replace
from os import PathLike
from typing import Protocol, TypeAlias

import numpy as np
import pandas as pd

from tempomatch_core.arrays import Float64
from tempomatch_core.errors import InputError, named
from tempomatch_core.model.stream import Places, Stream, magnitude_of
from tempomatch_core.options import Options
from tempomatch_loaders.read import read_tidy
from tempomatch_loaders.tidy import Tidy, ticks_of
from tempomatch_loaders.trajectories import chord, read_trajectories

Data: TypeAlias = Stream | pd.DataFrame | str | PathLike[str]


class Source(Protocol):
    """A file, a frame or a graph."""

    def read(self, options: Options) -> Stream:
        """At least the rows that touch the options' window. Procedures cut it exactly."""


@dataclass(frozen=True)
class DataSource:
    """A path, a DataFrame, or a stream that has been read already.

    With a radius, the rows are positions.
    """

    data: Data

    def read(self, options: Options) -> Stream:
        if isinstance(self.data, Stream):
            return self.data if options.radius is None else _relinked(self.data, options.radius)
        if options.radius is None:
            return stream_of(read_tidy(self.data, options))
        read = read_trajectories(self.data, options)
        places = _places(read.point, options.radius, read.on_globe)
        return replace(stream_of(read.rows), places=places)


def _relinked(stream: Stream, radius: float) -> Stream:
    if stream.places is None:
        raise InputError(
            f"The stream was read as edges. Give {named('radius')} when you read its positions."
        )
    return replace(stream, places=_places(stream.places.point, radius, stream.places.on_globe))


def _places(point: Float64, radius: float, on_globe: bool) -> Places:
    return Places(point, chord(radius) if on_globe else radius, on_globe)


def stream_of(tidy: Tidy) -> Stream:
    """Number the vertices of a tidy frame, and turn its times into ticks."""
    frame = tidy.frame
    codes, vertices = pd.factorize(pd.concat([frame["source"], frame["target"]]), sort=True)
    source, target = np.split(codes.astype(np.int32), 2)
    time = ticks_of(frame["time"])
    end = ticks_of(frame["end"]) if "end" in frame else None
    magnitude = magnitude_of(time)
    return Stream(vertices.to_numpy(), source, target, time, tidy.kind, magnitude, end, tidy.notes)
