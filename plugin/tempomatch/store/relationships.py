"""Read the relationship types that a job names."""

from dataclasses import replace

from tempomatch.store import catalog
from tempomatch.store.layouts import Layout, has_calendars, layouts_of, no_such_property
from tempomatch.store.rows import Haul
from tempomatch.store.slabs import TypeReader
from tempomatch.store.streams import Origin, stream_of_haul
from tempomatch.store.transaction import Transaction
from tempomatch.store.vertices import GraphStream
from tempomatch_core.errors import named
from tempomatch_core.options import Options
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.kinds import TimeKind
from tempomatch_core.time.window import Window
from tempomatch_cypher.schema import DEFAULT_KEY


def read_types(transaction: Transaction, options: Options) -> GraphStream:
    """At least the relationships that touch the options' window."""
    layouts = layouts_of(transaction, options)
    haul = haul_for(layouts)
    kind = _read([_reader(transaction, layout, haul, options) for layout in layouts], haul, options)
    return stream_of_haul(transaction, haul, kind, origin_of(layouts), options)


def haul_for(layouts: list[Layout]) -> Haul:
    """An empty haul, with what is known of these types before any row is read."""
    zone = next(filter(None, (layout.loaded.get("zone") for layout in layouts)), None)
    return Haul(zone=zone, notes=[note for layout in layouts for note in layout.notes])


def origin_of(layouts: list[Layout]) -> Origin:
    return Origin(
        key=next((layout.key for layout in layouts if layout.key), DEFAULT_KEY),
        labels=tuple(layouts[0].labels),
        types=tuple(layout.type for layout in layouts),
        visits=bool(layouts[0].places),
        bipartite=all(layout.bipartite for layout in layouts),
    )


def _reader(transaction: Transaction, layout: Layout, haul: Haul, options: Options) -> TypeReader:
    expects_wishes = has_calendars(options) or bool(layout.loaded.get("wishes"))
    return TypeReader(transaction, layout, haul, expects_wishes)


def _read(readers: list[TypeReader], haul: Haul, options: Options) -> TimeKind | None:
    """Seek the window if all times are of one kind, which is returned. Else read them all."""
    timed = []
    for reader in readers:
        if (ends := reader.extremes()) is None:
            _read_wishes(reader, options)
        elif options.skip_bad_rows and not reader.expects_wishes:
            # Among timed rows, those without a time are what the user asks to have left out.
            layout = replace(reader.layout, columns=replace(reader.layout.columns, wishes=False))
            timed.append((replace(reader, layout=layout), ends))
        else:
            timed.append((reader, ends))
    kinds = {ends.kind for _, ends in timed}
    if len(kinds) != 1 or (kind := kinds.pop()) is None:
        for reader, _ in timed:
            reader.read_all()
        return None
    haul.magnitude = max(abs(tick) for _, ends in timed for tick in (ends.first, ends.last))
    window = Window.of(Clock.of(kind, haul.magnitude, options), options)
    for reader, ends in timed:
        reader.read_window(ends, kind, window)
    return kind


def _read_wishes(reader: TypeReader, options: Options) -> None:
    """Read a type that has no time, unless it is likelier that the time has another name."""
    layout, haul = reader.layout, reader.haul
    times = catalog.sample(reader.transaction, layout.type).times(any_number=False)
    groups = len(haul.wishes) + len(haul.unusable)
    if layout.columns.wishes and not options.time_property and (reader.expects_wishes or not times):
        reader.read_untimed()
    if len(haul.wishes) + len(haul.unusable) == groups:
        raise no_such_property(reader.transaction, layout, layout.time)
    if times:
        haul.notes.append(
            f"If {times[0]!r} is the time of {layout.type}, name it with {named('time_property')}."
        )
