"""Which columns of a table of positions hold the id, the time and the coordinates."""

from dataclasses import dataclass
from itertools import count, takewhile

from tempomatch_core.errors import InputError, named, setting
from tempomatch_core.options.positions import PositionFileOptions
from tempomatch_loaders.formats.table import Table, listed
from tempomatch_loaders.layout.names import named_columns
from tempomatch_loaders.layout.times import time_column
from tempomatch_loaders.layout.vocabulary import words

GLOBE = ("latitude", "longitude")

_DEGREES = {
    "latitude": ("latitude", "lat", "location-lat"),
    "longitude": ("longitude", "lon", "lng", "long", "location-long"),
}
_MOVERS = (
    *("", "vertex", "node", "agent", "object", "particle", "person", "pedestrian", "user"),
    *("animal", "individual", "tag", "device", "vehicle", "taxi", "bus", "ship", "vessel", "mmsi"),
    *("track", "trajectory", "name"),
)


@dataclass(frozen=True)
class PositionLayout:
    """Columns by their index. `coordinates` are named as in `GLOBE`, or as messages call them."""

    id: int
    time: int
    coordinates: dict[str, int]
    note: str


def position_layout(table: Table, options: PositionFileOptions) -> PositionLayout:
    """The columns that the options give, or else those whose names leave no doubt."""
    coordinates = _coordinates(table, options)
    time = time_column(table, options, taken=coordinates.values())
    if time is None:
        raise _missing(table, "time", named("time"))
    vertex = _id(table, options, taken={time, *coordinates.values()})
    columns = [vertex, time, *coordinates.values()]
    for column in {column for column in columns if columns.count(column) > 1}:
        raise InputError(f"{table.title}: {table.label(column)} cannot have two roles.")
    who, when, *where = map(table.label, columns)
    unit = " The radius is in metres." if tuple(coordinates) == GLOBE else ""
    note = f"The id is {who}, the time is {when}, and the position is {' and '.join(where)}.{unit}"
    return PositionLayout(vertex, time, coordinates, note)


def _coordinates(table: Table, options: PositionFileOptions) -> dict[str, int]:
    if options.coordinates is not None:
        names = options.coordinates.split(",")
        return _numbered([table.index(name, "coordinates") for name in names])
    globe = {role: _degrees(table, role, getattr(options, role)) for role in GLOBE}
    plane = [] if options.latitude or options.longitude else _axes(table)
    found = {role: columns[0] for role, columns in globe.items() if len(columns) == 1}
    if len(found) == len(GLOBE) and plane:
        raise InputError(
            f"{table.title} has both latitude and longitude, and {table.label(plane[0])}. "
            f"Say which to use, with {named('latitude')} and {named('longitude')}, "
            f"or with {named('coordinates')}."
        )
    if len(found) < len(GLOBE) and not plane:
        raise _missing(
            table,
            "coordinates",
            f"{named('coordinates')}, or {named('latitude')} and {named('longitude')}",
        )
    return _numbered(plane) or found


def _degrees(table: Table, role: str, given: str | None) -> list[int]:
    return [table.index(given, role)] if given else named_columns(table, _DEGREES[role])


def _axes(table: Table) -> list[int]:
    """The columns x, y and z, or x1, x2 and so on, as far as they go."""
    for names in ("xyz", (f"x{axis}" for axis in count(1))):
        spellings = ((name, f"pos_{name}", f"position_{name}") for name in names)
        found = list(takewhile(len, (named_columns(table, each) for each in spellings)))
        if found:
            return [columns[0] for columns in found] if max(map(len, found)) == 1 else []
    return []


def _numbered(columns: list[int]) -> dict[str, int]:
    return {f"coordinate {axis}": column for axis, column in enumerate(columns, start=1)}


def _id(table: Table, options: PositionFileOptions, taken: set[int]) -> int:
    if options.id is not None:
        return table.index(options.id, "id")
    free = [column for column in range(len(table.names)) if column not in taken]
    movers = named_columns(
        table, filter(None, (name + end for name in _MOVERS for end in ("", "id")))
    )
    tiers = (
        [column for column in free if column in movers],
        [column for column in free if words(table.names[column])[-1:] == ["id"]],
    )
    # A column in which no value comes back numbers the rows, if another can say whose they are.
    repeating = [[column for column in tier if _repeats(table, column)] for tier in tiers]
    for columns in (*repeating, *tiers, free if len(free) == 1 else []):
        if len(columns) > 1:
            labels = " or ".join(map(table.label, columns[:4]))
            raise InputError(
                f"{table.title}: the id could be {labels}. Say which with {named('id')}."
            )
        if columns:
            return columns[0]
    raise _missing(table, "id", named("id"))


def _repeats(table: Table, column: int) -> bool:
    return len(table.sample[column].unique()) < len(table.sample[column])


def _missing(table: Table, what: str, flags: str) -> InputError:
    if not table.headed:
        return InputError(
            f"{table.title} has no header, so lay out its {len(table.names)} columns, as in "
            f"{setting(columns='time,id,x,y')} or {setting(columns='id,time,latitude,longitude')}."
        )
    return InputError(
        f"{table.title}: a radius needs positions, and the names of the columns do not show the "
        f"{what}. They are: {listed(table.names)}. Say which with {flags}."
    )
