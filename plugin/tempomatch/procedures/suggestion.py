"""A resolution at which a stream is worth matching."""

from collections.abc import Iterator
from datetime import timedelta
from fractions import Fraction
from functools import partial
from itertools import takewhile

import numpy as np

from tempomatch.procedures.instance import build
from tempomatch.procedures.posing.notes import data_step
from tempomatch_core.arrays import Array
from tempomatch_core.errors import InputError
from tempomatch_core.model.stream import Stream
from tempomatch_core.options import ModelOptions, Options
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.kinds import TimeKind

# A resolution is fine enough to suggest once this share of timed edges goes on into the next slot.
_CONTINUING = 1 / 3
_DURATIONS = ("1ms", "100ms", "1s", "10s", "1m", "5m", "15m", "1h", "6h", "1d", "7d", "28d", "364d")

Length = int | float | str


def suggested_resolution(
    stream: Stream, clock: Clock, options: Options, span: float
) -> Length | None:
    """The finest resolution at which links often last two slots, else the one at which most do."""
    if stream.end is not None:
        return _for_intervals(stream, stream.end - stream.time, clock, options)
    if (step := data_step(stream)) is None:
        return None
    ticks = partial(_ticks, clock)
    coarser = (
        length for length in _round_lengths(stream, clock, options) if ticks(length) > ticks(step)
    )
    shares: dict[Length, float] = {}
    for length in (step, *takewhile(lambda length: 4 * ticks(length) <= span, coarser)):
        model = {"resolution": _resolution(length), "gamma": 2}
        try:
            instance = build(stream, options.model_copy(update=model))
        except InputError:  # Too fine for the size of these times.
            continue
        shares[length] = len(instance.problem) / max(len(instance.edges), 1)
        if shares[length] >= _CONTINUING:
            break
    return max(shares, key=shares.__getitem__, default=None)


def _for_intervals(stream: Stream, lengths: Array, clock: Clock, options: Options) -> Length:
    """The coarsest resolution at which the typical interval covers two slots whole."""
    finest = clock.day if stream.kind is TimeKind.DATE else int(stream.time.dtype.kind == "i")
    usable = [one for one in _round_lengths(stream, clock, options) if _ticks(clock, one) >= finest]
    typical = float(np.median(lengths))
    return [usable[0], *(one for one in usable if 3 * _ticks(clock, one) <= typical)][-1]


def _ticks(clock: Clock, length: Length) -> Fraction:
    return clock.length("resolution", _resolution(length))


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
