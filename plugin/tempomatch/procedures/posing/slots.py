"""Cut a window out of a stream, and put its rows into slots."""

from dataclasses import KW_ONLY, dataclass, replace
from datetime import timedelta

import numpy as np

from tempomatch.procedures.posing.calendars import (
    free_slots,
    span_of_wishes,
    whole_spans,
    with_wishes,
)
from tempomatch.procedures.posing.notes import merge_notes, unit_note, zone_note
from tempomatch.procedures.posing.times import coarsest, lengths_of, uses_whole_slots
from tempomatch_core.arrays import Array, Int64
from tempomatch_core.errors import InputError, named
from tempomatch_core.model.company import together
from tempomatch_core.model.links import Links
from tempomatch_core.model.positions import Positions
from tempomatch_core.model.spans import Spans
from tempomatch_core.model.stream import Places, Stream, TimedEdges, rows_of
from tempomatch_core.options import ModelOptions
from tempomatch_core.options.values import format_duration
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.grid import Grid
from tempomatch_core.time.kinds import TimeKind
from tempomatch_core.time.window import Window


@dataclass(frozen=True, eq=False)
class Slotted:
    """One window of a stream on one grid. Positions have become links in `stream`.

    `rows` are there if candidates take something from them. With lengths they have the slots that
    they offer, and otherwise those that they touch. `whole` has the slots that each pair's
    intervals cover whole, where `edges` has more than those.
    """

    stream: Stream
    grid: Grid
    edges: TimedEdges
    notes: tuple[str, ...]
    _: KW_ONLY
    positions: Positions | None = None
    rows: Links | None = None
    whole: Links | None = None


def gridded(stream: Stream, options: ModelOptions, step: timedelta | None) -> tuple[Stream, Grid]:
    """The stream with notes on its times, and its grid. `step` replaces the usual resolution."""
    clock = Clock.of(stream.kind, stream.magnitude, options)
    notes = [*stream.notes, *unit_note(clock, options, lengths_of(stream, options))]
    if step:
        options = options.model_copy(update={"resolution": step})
        notes.append(
            f"The resolution is {format_duration(step)}, to suit the times and lengths "
            f"({named('resolution')} says otherwise)."
        )
    elif (
        options.resolution is None
        and stream.kind in (TimeKind.LOCAL, TimeKind.ZONED)
        and uses_whole_slots(stream, options)
    ):
        notes.append(
            "A slot is one second, and a length that is a bare number counts slots. "
            f"Write durations such as 30m, or give a {named('resolution')}."
        )
    grid = Grid.of(clock, options)
    return replace(stream, notes=(*notes, *zone_note(stream, grid, options))), grid


def slotted(stream: Stream, options: ModelOptions) -> Slotted:
    """The timed edges of a stream that has been `completed`."""
    step = None if options.resolution else coarsest(stream, options, lengths_of(stream, options))
    stream, grid = gridded(stream, options, step)
    window, free = Window.of(grid.clock, options), free_slots(stream, grid)
    if options.whole_slots and stream.end is None and stream.timeless is None:
        raise InputError(
            f"{named('whole_slots')} is about intervals, and each row is one moment. "
            "Name the rows' ends, or leave it out."
        )
    if stream.places is not None:
        return _slotted_positions(stream, stream.places, window, grid, free)
    if stream.visited is not None:
        return _slotted_visits(window.cut(stream), grid, free)
    return _slotted_pairs(window.cut(with_wishes(stream, window)), grid, window, free, options)


def _slotted_pairs(
    rows: Stream, grid: Grid, window: Window, free: Spans | None, options: ModelOptions
) -> Slotted:
    count, loops = len(rows.vertices), rows.source == rows.target
    is_whole, directed = uses_whole_slots(rows, options), _keeps_direction(rows, options)
    if rows.end is None and not (is_whole or directed or rows.request or rows.weight is not None):
        edges = TimedEdges.of(rows.source, rows.target, grid.slots(rows.time), count)
        merges = merge_notes(int(loops.sum()), len(rows) - int(loops.sum()) - len(edges))
        return Slotted(rows, grid, edges, (*rows.notes, *merges))
    order = np.flatnonzero(~loops)
    if directed:
        order = order[np.argsort(rows.time[order], kind="stable")]
    ticks = _links(rows_of(rows, order), grid, window, directed)
    notes = (*rows.notes, *merge_notes(int(loops.sum()), 0))
    if ticks.length is not None:
        offers = _in_whole_slots(ticks, grid).while_free(free)
        return Slotted(rows, grid, offers.edges(count), notes, rows=offers)
    first, last = grid.slots(ticks.begin), grid.last_slots(ticks.begin, ticks.end)
    touched = replace(ticks, begin=first, end=last + 1)
    carried = touched if directed or ticks.weight is not None else None
    if is_whole:
        edges = _in_whole_slots(ticks.merged(), grid).while_free(free).edges(count)
        return Slotted(rows, grid, edges, notes, rows=carried)
    if ticks.request is None:
        edges = TimedEdges.of_intervals(ticks.source, ticks.target, first, last, count)
    else:
        edges = touched.edges(count)
    notes += tuple(merge_notes(0, int((last - first + 1).sum()) - len(edges)))
    whole = None
    if (
        rows.end is not None
        and ((grid.ticks(first) < ticks.begin) | (grid.ticks(last, 1) > ticks.end)).any()
    ):
        whole = _in_whole_slots(ticks.merged(), grid).merged()
    return Slotted(rows, grid, edges, notes, rows=carried, whole=whole)


def _keeps_direction(rows: Stream, options: ModelOptions) -> bool:
    if options.keep_direction is not None:
        return options.keep_direction
    return bool(rows.request or rows.beside.calendars or rows.is_target is not None)


def _links(rows: Stream, grid: Grid, window: Window, directed: bool) -> Links:
    """The rows as intervals of ticks. A moment stands for its slot, or for its own length."""
    length = None
    if rows.length is not None:
        lengths = [grid.slot_count("A row's length", one) for one in rows.length.values]
        length = np.array(lengths, dtype=np.int64)[rows.length.codes]
    begin, end = rows.time, rows.end
    if end is None:
        slots = grid.slots(begin)
        begin, end = grid.ticks(slots), grid.ticks(slots + (1 if length is None else length))
        if rows.timeless is not None:
            begin = np.where(rows.timeless, rows.time, begin)
            end = np.where(rows.timeless, span_of_wishes(rows, window)[1], end)
    return Links(
        np.minimum(rows.source, rows.target),
        np.maximum(rows.source, rows.target),
        begin,
        end,
        request=None if rows.request is None else rows.request.codes,
        weight=rows.weight,
        length=length,
        flipped=rows.source > rows.target if directed else None,
    )


def _in_whole_slots(ticks: Links, grid: Grid) -> Links:
    begin, end = grid.whole_slots(ticks.begin, ticks.end)
    return replace(ticks, begin=begin, end=end)


def _slotted_visits(visits: Stream, grid: Grid, free: Spans | None) -> Slotted:
    assert visits.visited is not None
    assert visits.end is not None
    keys: Int64 = visits.source.astype(np.int64) << 32 | visits.visited.codes
    stays = whole_spans(Spans(keys, visits.time, visits.end).merged(), grid)
    stays = stays.where(stays.begin < stays.end)
    place: Array = stays.owner & 0xFFFFFFFF
    stays = replace(stays, owner=(stays.owner >> 32).astype(np.int32))
    if free is not None:
        stays, which = stays.within(free)
        place = place[which]
    return Slotted(visits, grid, together(stays, place, len(visits.vertices)), visits.notes)


def _slotted_positions(
    stream: Stream, places: Places, window: Window, grid: Grid, free: Spans | None
) -> Slotted:
    """In each slot a vertex is where its last position puts it, and without one it is absent."""
    rows = np.flatnonzero(window.holds(stream.time))
    rows = rows[np.argsort(stream.time[rows], kind="stable")]
    slots = grid.slots(stream.time[rows])
    if free is not None:
        is_free = Spans(stream.source[rows], slots, slots + 1).lies_in(free)
        rows, slots = rows[is_free], slots[is_free]
    positions = Positions.of(stream.source[rows], slots, places.point[rows], places.radius)
    edges = positions.edges(len(stream.vertices))
    time = grid.ticks(edges.slot)
    links = replace(stream, source=edges.source, target=edges.target, time=time, places=None)
    notes = list(stream.notes)
    if earlier := len(rows) - len(positions):
        notes.append(f"Positions replaced by a later one in the same slot: {earlier:,}.")
    if len(edges):
        notes.append(f"Velocity: at most {positions.velocity():.3g} radii in a slot.")
    elif len(positions):
        notes.append(
            "No two vertices are within the radius in one slot. "
            "Choose a larger radius, or a coarser resolution if they report at different times."
        )
    return Slotted(links, grid, edges, tuple(notes), positions=positions)
