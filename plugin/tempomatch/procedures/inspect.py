"""Say what a file or a graph holds that could be matched, and at which resolution."""

from dataclasses import asdict, dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from tempomatch.procedures.posing.notes import data_step
from tempomatch.procedures.source import DataSource, Source
from tempomatch.procedures.suggestion import Length, suggested_resolution
from tempomatch.store.overview import TypeOverview, overview
from tempomatch.store.source import GraphSource
from tempomatch_core.errors import InputError, named
from tempomatch_core.model.stream import Stream
from tempomatch_core.options import Options
from tempomatch_core.options.values import as_number
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.kinds import TimeKind
from tempomatch_core.time.window import Window
from tempomatch_loaders.preview import shape_of

# A larger type is read only when it is asked for by name.
MOST_READ_UNASKED = 2_000_000
_SHAPES = {
    "visits": "These look like visits, so those who are at one place can be paired.",
    "calendar": "This looks like a calendar, so any two who are free can be paired.",
    "intervals": "These look like intervals, and are read with their ends.",
}


@dataclass(frozen=True, kw_only=True)
class Inspection:
    """One stream. What does not apply, or could not be found out, is None.

    `options` are those that read it as the visits, calendar or intervals that it seems to be.
    """

    relationship_type: str | None = None
    labels: list[str] | None = None
    key: str | None = None
    time_property: str | None = None
    other_time_properties: list[str] | None = None
    indexed: bool | None = None
    rows: int
    vertices: int | None = None
    time_kind: str | None = None
    intervals: bool | None = None
    first: Length | None = None
    last: Length | None = None
    step: Length | None = None
    resolution: Length | None = None
    notes: tuple[str, ...] = ()
    options: dict[str, Any] = field(default_factory=dict)

    def summary(self) -> dict[str, Any]:
        """What `--json` prints."""
        return {name: fact for name, fact in asdict(self).items() if fact or name != "options"}

    def suggested(self) -> dict[str, Any] | None:
        """The options of a first job, beyond those that the inspection was given."""
        if self.resolution is None:
            return None
        where = {
            "relationship_type": self.relationship_type,
            "time_property": None if self.time_property == "time" else self.time_property,
        }
        where = {name: value for name, value in where.items() if value is not None}
        return where | self.options | {"resolution": self.resolution, "gamma": 2}


def inspect_all(source: Source, options: Options) -> list[Inspection]:
    """Describe a file, a query, the types that are named, or else every type that is no run's."""
    if not isinstance(source, GraphSource):
        return [_inspect_table(source, options)]
    lenient = options.model_copy(update={"skip_bad_rows": True})
    if options.given("query", "rows"):
        return [_described(source.read(lenient), options)]
    return [_inspect_type(source, found, lenient) for found in overview(source.graph, options)]


def _inspect_table(source: Source, options: Options) -> Inspection:
    # Only what can be opened twice is looked at first: not standard input, or a pipe.
    path = getattr(source, "path", None) or getattr(source, "data", None)
    shape = shape_of(path, options) if isinstance(path, PathLike) and Path(path).is_file() else None
    if shape is None:
        return _described(source.read(options), options)
    own: dict[str, Any] = dict(shape.options)
    if shape.kind == "calendar":
        source, own = DataSource(None), own | {"availability": path}
    elif shape.kind == "intervals":
        own["whole_slots"] = True
    found = _described(source.read(options.model_copy(update=own)), options)
    own = {name: str(value) if name == "availability" else value for name, value in own.items()}
    return replace(found, options=own, notes=(*found.notes, _SHAPES[shape.kind]))


def _inspect_type(source: GraphSource, found: TypeOverview, options: Options) -> Inspection:
    known = Inspection(
        relationship_type=found.name,
        labels=found.labels,
        time_property=found.time,
        other_time_properties=found.other_times,
        indexed=found.indexed,
        rows=found.size,
        notes=found.notes,
    )
    if found.time is None:
        return known
    is_named = options.relationship_type is not None
    if not is_named and found.size > MOST_READ_UNASKED:
        return replace(
            known,
            notes=(*known.notes, f"To have it read, name it with {named('relationship_type')}."),
        )
    where: dict[str, Any] = {"relationship_type": [found.name], "time_property": found.time}
    own = _shape_of_type(found, options)
    where |= own
    try:
        # All of it, since a window would not meet the relationships that have no time.
        stream = source.read(options.model_copy(update=where | {"start": None, "end": None}))
        read = _described(stream, options)
    except InputError as error:
        if is_named:
            raise
        return replace(known, notes=(*known.notes, str(error)))
    facts = {name: value for name, value in vars(read).items() if value is not None}
    key = stream.key if any(key is not None for key in stream.keys) else None
    notes = [*known.notes, *read.notes]
    if "place" in own:
        notes.append(
            f"{_SHAPES['visits']} To pair the two ends instead, leave out {named('place')}."
        )
    return replace(replace(known, **facts), key=key, options=own, notes=tuple(dict.fromkeys(notes)))


def _shape_of_type(found: TypeOverview, options: Options) -> dict[str, Any]:
    own: dict[str, Any] = {}
    if found.end is not None:
        own["end_time_property"] = found.end
    if found.place is not None and options.place is None:
        own["place"] = found.place
    elif found.end is not None and options.place is None:
        own["whole_slots"] = True
    return own


def _described(stream: Stream, options: Options) -> Inspection:
    clock = Clock.of(stream.kind, stream.magnitude, options)
    if stream.places is None:
        stream = Window.of(clock, options).cut(stream)
    found = Inspection(
        rows=len(stream),
        vertices=len(np.union1d(stream.source, stream.target)),
        time_kind=stream.kind.value,
        intervals=stream.end is not None,
        notes=stream.notes,
    )
    if not len(stream):
        return found
    first, last = stream.time.min(), (stream.time if stream.end is None else stream.end).max()
    show = as_number if stream.kind is TimeKind.NUMBER else clock.text
    return replace(
        found,
        first=show(first),
        last=show(last),
        step=data_step(stream),
        resolution=suggested_resolution(stream, clock, options, span=float(last) - float(first)),
    )
