"""Say what a file or a graph holds that could be matched, and at which resolution."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from datetime import timedelta
from fractions import Fraction
from itertools import takewhile
from typing import Any

import numpy as np

from tempomatch.procedures.instance import build
from tempomatch.procedures.posing.notes import data_step
from tempomatch.procedures.source import Source
from tempomatch.store.overview import TypeOverview, overview
from tempomatch.store.source import GraphSource
from tempomatch_core.errors import InputError, named
from tempomatch_core.model.stream import Stream
from tempomatch_core.options import ModelOptions, Options
from tempomatch_core.options.values import as_number
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.kinds import TimeKind
from tempomatch_core.time.window import Window

# A larger type is read only when it is asked for by name.
MOST_READ_UNASKED = 2_000_000
# A resolution is fine enough to suggest once this share of timed edges goes on into the next slot.
_CONTINUING = 1 / 3
_DURATIONS = ("1ms", "100ms", "1s", "10s", "1m", "5m", "15m", "1h", "6h", "1d", "7d", "28d", "364d")

Length = int | float | str


@dataclass(frozen=True, kw_only=True)
class Inspection:
    """One stream. What does not apply, or could not be found out, is None."""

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

    def summary(self) -> dict[str, Any]:
        """What `--json` prints."""
        return asdict(self)


def inspect_all(source: Source, options: Options) -> list[Inspection]:
    """Describe a file, a query, the types that are named, or else every type that is no run's."""
    if not isinstance(source, GraphSource):
        return [_described(source.read(options), options)]
    lenient = options.model_copy(update={"skip_bad_rows": True})
    if options.query is not None:
        return [_described(source.read(lenient), options)]
    return [_inspect_type(source, found, lenient) for found in overview(source.graph, options)]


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
    return replace(replace(known, **facts), key=key, notes=known.notes + read.notes)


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
        resolution=_suggested(stream, clock, options, span=float(last) - float(first)),
    )


def _suggested(stream: Stream, clock: Clock, options: Options, span: float) -> Length | None:
    """The finest resolution at which links often last two slots, else the one at which most do."""
    step = data_step(stream)
    if step is None:
        return None

    def ticks(length: Length) -> Fraction:
        return clock.length("resolution", _resolution(length))

    coarser = (
        length for length in _round_lengths(stream, clock, options) if ticks(length) > ticks(step)
    )
    shares: dict[Length, float] = {}
    for length in (step, *takewhile(lambda length: 4 * ticks(length) <= span, coarser)):
        model = {"resolution": _resolution(length), "gamma": 2}
        try:
            instance = build(stream, options.model_copy(update=model))
        except InputError:  # Too fine for the size of these times, or for these intervals.
            continue
        shares[length] = len(instance.problem) / max(len(instance.edges), 1)
        if shares[length] >= _CONTINUING:
            break
    return max(shares, key=shares.__getitem__, default=None)


def _round_lengths(stream: Stream, clock: Clock, options: Options) -> Iterator[Length]:
    """Durations where the times are, or look like, points in history. Otherwise 1, 2, 5, 10."""
    if options.time_unit or clock.is_historical(stream.time.min()):
        yield from _DURATIONS
    else:
        for power in range(-9, 19):
            yield from (
                digit * 10**power if power >= 0 else digit / 10**-power for digit in (1, 2, 5)
            )


def _resolution(length: Length) -> int | float | timedelta:
    return ModelOptions.parse({"resolution": length}).resolution or 1
