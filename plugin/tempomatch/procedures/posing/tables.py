"""Read the tables that go with a stream, and put them on its vertices and its kind of time."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from tempomatch.procedures.posing.times import on_one_clock
from tempomatch.procedures.posing.vertices import (
    UNKNOWN,
    first_few,
    numbers_in,
    numbers_of,
    with_vertices,
)
from tempomatch.procedures.source import Source, stream_of, table_of
from tempomatch.store.query import has_nodes
from tempomatch_core.errors import InputError, named
from tempomatch_core.model.stream import Stream, VertexRule, rows_of
from tempomatch_core.options import FileOptions, Options
from tempomatch_core.options.positions import BesideOptions
from tempomatch_core.options.rows import COUNT
from tempomatch_loaders.output import read_table
from tempomatch_loaders.presence import read_presence
from tempomatch_loaders.read import read_tidy
from tempomatch_loaders.tidy import Tidy
from tempomatch_loaders.vertex_rules import vertex_rules_of

_FOR_EVERY_TABLE = {
    "timezone",
    "time_unit",
    "skip_bad_rows",
    "max_decompressed",
    "start",
    "end",
    "resolution",
}
# These are given for the data, and are tried on another table only if it cannot do without.
_IF_NEEDED = {"time_format", "encoding", "delimiter", "decimal"}


def gathered(source: Source, options: Options) -> Stream:
    """The source's stream, with all that the options name beside it."""
    return completed(source.read(options), options)


def completed(stream: Stream, options: Options) -> Stream:
    """Read the tables that the source has not, and give them the stream's numbers for vertices."""
    stream = _with_weights(stream, options)
    read: dict[str, Any] = {}
    for name in options.given("availability", "busy"):
        if getattr(stream.beside, name) is None:
            read[name] = _read(name, options, read_presence)
    if options.keep is not None and stream.beside.kept is None:
        read |= _kept(options, bipartite=stream.is_target is not None)
    elif options.keep_run is not None and stream.beside.kept is None:
        raise InputError(
            f"{named('keep_run')} names a run in the graph that is read, and this job reads a file "
            f"or a frame. Save the run's pairings, and give them as {named('keep')}."
        )
    if options.vertex_rules is not None and not has_nodes(options.vertex_rules):
        frame = read_table(table_of("vertex_rules", options))
        read["vertex_rules"] = (
            *(stream.beside.vertex_rules or ()),
            *vertex_rules_of(frame, named("vertex_rules")),
        )
    stream = on_one_clock(replace(stream, beside=replace(stream.beside, **read)), options)
    return _with_vertex_rules(_with_calendars(_with_kept(stream)))


def _with_weights(stream: Stream, options: Options) -> Stream:
    if stream.visited is not None:
        for name in options.given("weight", "request", "length", "bipartite"):
            raise InputError(
                f"{named(name)} is about rows that name a pair, and visits and calendars have "
                "none. Give a list of the pairs who should meet, or leave it out."
            )
    if options.weight == COUNT and stream.weight is None:
        return replace(stream, weight=np.ones(len(stream)))
    return stream


def _read(
    name: str, options: Options, read: Callable[[Any, FileOptions], Tidy], **own: Any
) -> Stream:
    """The table of the option `name`, with messages that say which table it is."""
    table = table_of(name, options)

    def attempt(names: set[str]) -> Stream:
        given = {one: getattr(options, one) for one in names & options.model_fields_set}
        return stream_of(read(table, BesideOptions.parse(given | own)))

    try:
        try:
            stream = attempt(_FOR_EVERY_TABLE)
        except InputError:
            if not options.model_fields_set & _IF_NEEDED:
                raise
            stream = attempt(_FOR_EVERY_TABLE | _IF_NEEDED)
    except InputError as error:
        raise type(error)(f"In {named(name)}: {error}") from None
    return replace(stream, notes=tuple(f"In {named(name)}: {note}" for note in stream.notes))


def _kept(options: Options, *, bipartite: bool) -> dict[str, Any]:
    frame = read_table(table_of("keep", options))
    if not len(frame):
        return {}
    in_slots = "slot" in frame and not {"start", "time"} & set(frame)
    own = {name: name for name in ("weight", "request") if name in frame}
    if in_slots or "start" in frame:
        own["time"] = "slot" if in_slots else "start"
    if "end" in frame and not in_slots:
        own["end_time"] = "end"
    frame = frame.astype({"weight": float}).fillna({"weight": 0}) if _has_gaps(frame) else frame
    kept = _read("keep", options, lambda _, how: read_tidy(frame, how), bipartite=bipartite, **own)
    if not {"source", "target"} <= set(frame) or options.skip_bad_rows:
        return {"kept": kept, "kept_in_slots": in_slots}
    return {"kept": replace(kept, notes=()), "kept_in_slots": in_slots}


def _has_gaps(frame: pd.DataFrame) -> bool:
    """Pairings from before there were weights have none."""
    return "weight" in frame and frame["weight"].dtype.kind == "f" and frame["weight"].isna().any()


def _with_kept(stream: Stream) -> Stream:
    """A kept pairing may name a vertex that the data lacks, such as somebody who has left."""
    if (kept := stream.beside.kept) is None:
        return stream
    for row in np.flatnonzero(kept.source == kept.target)[:1]:
        raise InputError(f"A kept pairing pairs {kept.vertices[kept.source[row]]} with itself.")
    numbers, notes = numbers_of(stream, kept), [*stream.notes, *kept.notes]
    if len(strangers := np.flatnonzero(numbers == UNKNOWN)):
        numbers[strangers] = len(stream.vertices) + np.arange(len(strangers))
        stream = with_vertices(stream, kept, strangers)
        notes.append(
            f"In kept pairings, but not in the data: {first_few(kept.vertices[strangers])}."
        )
    beside = replace(stream.beside, kept=_renumbered(kept, numbers, stream))
    return replace(stream, beside=beside, notes=tuple(notes))


def _with_calendars(stream: Stream) -> Stream:
    notes = list(stream.notes)
    calendars: dict[str, Any] = {}
    ticks = [
        one
        for table in stream.beside.calendars
        for one in (table.time, table.end)
        if one is not None
    ]
    if len(every := np.concatenate([np.empty(0, np.int64), *ticks])):
        calendars["span"] = (every.min().item(), every.max().item())
    for name in ("availability", "busy"):
        if (calendar := getattr(stream.beside, name)) is None:
            continue
        numbers = numbers_of(stream, calendar)
        calendars[name] = _renumbered(calendar, numbers, stream)
        notes += calendar.notes
        if empty := np.count_nonzero(calendar.time == calendar.end):
            notes.append(
                f"Rows of {named(name)} that end where they start, and so hold no time: {empty:,}. "
                "An end is exclusive: a day ends on the next date."
            )
        if len(strangers := calendar.vertices[numbers == UNKNOWN]):
            notes.append(f"In {named(name)}, but not in the data: {first_few(strangers)}.")
        unlisted = np.setdiff1d(np.union1d(stream.source, stream.target), numbers)
        if name == "availability" and len(unlisted):
            few = first_few(stream.vertices[unlisted])
            notes.append(f"Not in {named(name)}, and so always free: {few}.")
    return replace(stream, beside=replace(stream.beside, **calendars), notes=tuple(notes))


def _with_vertex_rules(stream: Stream) -> Stream:
    """From here on, the id of a rule is the number of its vertex."""
    if not (rules := stream.beside.vertex_rules):
        return stream
    numbers = numbers_in(stream, (rule.id for rule in rules)).tolist()
    found = [(number, rule) for number, rule in zip(numbers, rules, strict=True)]
    known = tuple(VertexRule(number, *rule[1:]) for number, rule in found if number != UNKNOWN)
    notes = stream.notes
    if strangers := [rule.id for number, rule in found if number == UNKNOWN]:
        notes += (f"In {named('vertex_rules')}, but not in the data: {first_few(strangers)}.",)
    return replace(stream, beside=replace(stream.beside, vertex_rules=known), notes=notes)


def _renumbered(table: Stream, numbers: Any, stream: Stream) -> Stream:
    """The rows of `table` whose vertices the stream has, with the stream's numbers."""
    source, target = numbers[table.source], numbers[table.target]
    ours = replace(table, vertices=stream.vertices, source=source, target=target)
    return rows_of(ours, source != UNKNOWN)
