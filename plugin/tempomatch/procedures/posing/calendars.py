"""When each vertex is free, and for how long a wish holds."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from tempomatch_core.errors import InputError, named
from tempomatch_core.model.problem import NO_REQUEST
from tempomatch_core.model.spans import Spans
from tempomatch_core.model.stream import Coded, Stream
from tempomatch_core.time.grid import Grid
from tempomatch_core.time.window import Window


def free_slots(stream: Stream, grid: Grid) -> Spans | None:
    """The slots for which each vertex is free throughout, if there is a calendar."""
    availability, busy = stream.beside.availability, stream.beside.busy
    if not stream.beside.calendars:
        return None
    free = Spans.always(np.arange(len(stream.vertices)))
    if availability is not None and availability.end is not None:
        unlisted = free.where(~np.isin(free.owner, availability.source))
        listed = Spans(availability.source, availability.time, availability.end)
        free = unlisted.joined(whole_spans(listed.merged(), grid)).merged()
    if busy is not None and busy.end is not None:
        touched = Spans(
            busy.source, grid.slots(busy.time), grid.last_slots(busy.time, busy.end) + 1
        )
        free = free.without(touched.where(busy.time < busy.end).merged())
    return free


def whole_spans(ticks: Spans, grid: Grid) -> Spans:
    """The slots that spans of ticks cover whole."""
    return Spans(ticks.owner, *grid.whole_slots(ticks.begin, ticks.end))


def span_of_wishes(stream: Stream, window: Window) -> tuple[float, float]:
    """The window, and where that is open the span of the calendars."""
    if stream.beside.span is None and None in (window.start, window.end):
        raise InputError(
            "Wishes without a time hold for the span of the calendars, and there is no row in any. "
            f"Give {named('availability')}, or {named('start')} and {named('end')}."
        )

    def tick(bound: Fraction | None, otherwise: float) -> float:
        if bound is None:
            return otherwise
        return int(bound) if bound.denominator == 1 else float(bound)

    begin, end = map(tick, (window.start, window.end), stream.beside.span or (0, 0))
    return begin, max(begin, end)


def with_wishes(stream: Stream, window: Window) -> Stream:
    """Give each wish its span and, unless it has a request, one of its own with no value."""
    if (timeless := stream.timeless) is None:
        return stream
    begin, end = span_of_wishes(stream, window)
    request = stream.request or Coded(np.full(len(stream), NO_REQUEST, np.int32), np.empty(0))
    alone = timeless & (request.codes == NO_REQUEST)
    codes = np.where(alone, len(request.values) + np.cumsum(alone) - 1, request.codes)
    values = np.concatenate([request.values.astype(object), np.full(alone.sum(), None)])
    return replace(
        stream,
        time=np.where(timeless, begin, stream.time),
        end=None if stream.end is None else np.where(timeless, end, stream.end),
        request=Coded(codes.astype(np.int32), values if alone.any() else request.values),
    )
