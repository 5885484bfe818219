"""Where a procedure gets its stream from."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Protocol, TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa

from tempomatch_core.arrays import Array, Float64, Mask
from tempomatch_core.errors import FrontEnd, InputError, front_end, named
from tempomatch_core.model.stream import Coded, Places, Stream, in_one_place, magnitude_of
from tempomatch_core.options import Options
from tempomatch_core.options.rows import COUNT
from tempomatch_core.options.values import as_slot_count
from tempomatch_loaders.formats import opening
from tempomatch_loaders.presence import read_presence
from tempomatch_loaders.read import read_tidy
from tempomatch_loaders.tidy import Tidy, ticks_of
from tempomatch_loaders.trajectories import chord, read_trajectories
from tempomatch_loaders.values.census import look_alike_notes

Data: TypeAlias = Stream | opening.Data

_CALENDAR = ["id", "start", "end"]
_COLUMNS_OF_NO_ROWS = {
    "availability": _CALENDAR,
    "busy": _CALENDAR,
    "keep": ["source", "target", "start"],
    "vertex_rules": ["id", "capacity"],
}


class Source(Protocol):
    """A file, a frame or a graph."""

    def read(self, options: Options) -> Stream:
        """At least the rows that touch the options' window. Procedures cut it exactly."""


@dataclass(frozen=True)
class DataSource:
    """A path, a frame, a stream that has been read already, or None for calendars alone.

    With a radius the rows are positions, and with a place they are visits.
    """

    data: Data | None

    def read(self, options: Options) -> Stream:
        if self.data is None:
            return _calendar_alone(options)
        if isinstance(self.data, Stream):
            _require_columns(self.data, options)
            return self.data if options.radius is None else _relinked(self.data, options.radius)
        if options.place is not None:
            _require_none(options, "visits", "source", "target")
            return stream_of(read_presence(self.data, options))
        if options.radius is None:
            _require_none(options, "pairs", "id")
            has_span = (
                options.given("availability", "busy") or len(options.given("start", "end")) == 2
            )
            return stream_of(read_tidy(self.data, options, wishes=bool(has_span)))
        read = read_trajectories(self.data, options)
        places = _places(read.point, options.radius, read.on_globe)
        return replace(stream_of(read.rows), places=places)


def table_of(option: str, options: Options) -> Any:
    """The file or frame that an option gives. Text is never opened: validation makes the paths."""
    table = getattr(options, option)
    if isinstance(table, list):
        return pd.DataFrame(table, columns=None if table else _COLUMNS_OF_NO_ROWS[option])
    if not isinstance(table, str):
        return table
    if front_end() in (FrontEnd.PYTHON, FrontEnd.COMMAND_LINE):
        raise InputError(f"Cannot read {table} ({named(option)}): there is no such file.")
    raise InputError(f"{named(option)} must be a list of maps, one for each row.")


def _calendar_alone(options: Options) -> Stream:
    if options.availability is None:
        raise InputError(
            f"Give the data to read, or {named('availability')} to pair any who are free."
        )
    _require_none(options, "a calendar", "source", "target", "place", "radius")
    return in_one_place(stream_of(read_presence(table_of("availability", options), options)))


def _require_none(options: Options, what: str, *names: str) -> None:
    for name in options.given(*names):
        raise InputError(f"The rows are read as {what}, so {named(name)} has no use. Leave it out.")


def _require_columns(stream: Stream, options: Options) -> None:
    columns: dict[str, object] = {
        "weight": stream.weight,
        "request": stream.request,
        "length": stream.length,
    }
    columns |= {"place": stream.visited, "bipartite": stream.is_target}
    for name in options.given(*columns):
        if columns[name] is None and (name, options.weight) != ("weight", COUNT):
            raise InputError(f"The stream was read without {named(name)}. Give it when you read.")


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
    frame, is_target = tidy.frame, None
    if tidy.bipartite:
        left, right = _coded(frame["source"]), _coded(frame["target"])
        source, target = left.codes, right.codes + np.int32(len(left.values))
        vertices = np.concatenate([left.values, right.values])
        is_target = np.arange(len(vertices)) >= len(left.values)
    else:
        ends = _coded(pd.concat([frame["source"], frame["target"]], ignore_index=True))
        (source, target), vertices = np.split(ends.codes, 2), ends.values
    time = ticks_of(frame["time"])
    end = ticks_of(frame["end"]) if "end" in frame else None
    has_wishes = "timeless" in frame and frame["timeless"].any()
    return Stream(
        vertices,
        source,
        target,
        time,
        tidy.kind,
        magnitude_of(time),
        end,
        (*tidy.notes, *_look_alike_notes(vertices, is_target)),
        weight=frame["weight"].to_numpy(np.float64) if "weight" in frame else None,
        request=_coded(frame["request"]) if "request" in frame else None,
        length=_lengths(_coded(frame["length"])) if "length" in frame else None,
        visited=_coded(frame["place"]) if "place" in frame else None,
        timeless=frame["timeless"].to_numpy() if has_wishes else None,
        is_target=is_target,
        zone=tidy.zone,
    )


def _look_alike_notes(vertices: Array, is_target: Mask | None) -> Iterator[str]:
    kinds = [vertices] if is_target is None else [vertices[~is_target], vertices[is_target]]
    texts = (ids for ids in kinds if len(ids) and isinstance(ids[0], str))
    return look_alike_notes(*(pa.array(ids, pa.string()) for ids in texts))


def _coded(column: pd.Series) -> Coded:
    codes, values = pd.factorize(column, sort=True)
    return Coded(codes.astype(np.int32), values.to_numpy())


def _lengths(texts: Coded) -> Coded:
    return Coded(
        texts.codes, np.array([as_slot_count(text) for text in texts.values], dtype=object)
    )
