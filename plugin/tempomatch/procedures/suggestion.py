"""A resolution at which a stream is worth matching."""

from collections.abc import Iterator
from datetime import timedelta
from fractions import Fraction
from itertools import takewhile

import numpy as np

from tempomatch.procedures.instance import build
from tempomatch.procedures.posing.notes import data_step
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
    """The finest resolution at which links often last two slots, else the one at which most do.

    For intervals it is the coarsest at which the typical one covers two slots whole.
    """
    step = data_step(stream)
    if step is None:
        return None

    def ticks(length: Length) -> Fraction:
        return clock.length("resolution", _resolution(length))

    coarser = (
        length for length in _round_lengths(stream, clock, options) if ticks(length) > ticks(step)
    )
    if stream.end is not None:
        typical = float(np.median(stream.end - stream.time))
        finest = 1 if stream.kind is TimeKind.NUMBER and stream.time.dtype.kind == "i" else 0
        finest = clock.day if stream.kind is TimeKind.DATE else finest
        lengths = [one for one in _round_lengths(stream, clock, options) if ticks(one) >= finest]
        return max(
            (one for one in lengths if 3 * ticks(one) <= typical),
            key=ticks,
            default=lengths[0] if finest else step,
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
