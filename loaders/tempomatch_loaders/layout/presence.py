"""Which columns of a calendar or of visits hold the id, the times and the place."""

from dataclasses import dataclass

from tempomatch_core.errors import InputError, named
from tempomatch_core.options import FileOptions
from tempomatch_loaders.formats.table import Table
from tempomatch_loaders.layout.names import DURATIONS, ENDS, SKIPPED, named_columns, time_column

# From the surest to the least sure.
IDS = ({"id", "vertex"}, {"person", "personid", "who", "user", "userid", "name", "node"})
_FROM_TO = {
    "time": {"from", "since", "arrival", "checkin"},
    "end": {"to", "till", "departure", "checkout"},
}
_MOST_LISTED = 30


@dataclass(frozen=True)
class PresenceLayout:
    """The column of each role, and a sentence that says so."""

    id: int
    time: int
    note: str
    end: int | None = None
    duration: int | None = None
    place: int | None = None
    is_named: bool = False


def presence_layout(table: Table, options: FileOptions) -> PresenceLayout:
    """By the options, else by the names, else in the order id, start, end."""
    given = {
        "id": "id",
        "time": "time",
        "end": "end_time",
        "duration": "duration",
        "place": "place",
    }
    roles = {
        role: table.index(getattr(options, option), option)
        for role, option in given.items()
        if options.given(option)
    }

    def take(role: str, columns: list[int]) -> None:
        free = [at for at in columns if at not in roles.values()]
        if role not in roles and len(free) == 1:
            roles[role] = free[0]

    if "duration" not in roles:
        for names in ({"end", "endtime"}, ENDS, _FROM_TO["end"]):
            take("end", named_columns(table, names))
    if "end" not in roles:
        take("duration", named_columns(table, DURATIONS))
    for names in ({"start", "starttime", "begin"}, _FROM_TO["time"]):
        take("time", named_columns(table, names))
    if "time" not in roles and (at := time_column(table, options, roles.values())) is not None:
        roles["time"] = at
    for names in IDS:
        take("id", named_columns(table, names))
    left = [
        at for at, name in enumerate(table.names) if name != SKIPPED and at not in roles.values()
    ]
    lacking = [role for role in ("id", "time", "end") if role not in roles]
    lacking = lacking[:-1] if "duration" in roles else lacking
    if lacking and len(left) != len(lacking):
        raise _missing(table, options, lacking)
    roles |= zip(lacking, left, strict=False)
    order = [role for role in given if role in roles]
    said = ", ".join(f"{role} is {table.label(roles[role])}" for role in order)
    return PresenceLayout(**roles, note=f"Columns of {table.title}: {said}.")


def _missing(table: Table, options: FileOptions, roles: list[str]) -> InputError:
    words = " and ".join("start" if role == "time" else role for role in roles)
    way_out = "Call them id, start and end."
    if options.place is not None:
        flags = (named("end_time" if role == "end" else role) for role in roles)
        way_out = f"Say which to read with {' and '.join(flags)}."
    columns = ", ".join(name[:40] for name in table.names[:_MOST_LISTED])
    has = f"Its columns are: {columns}." if table.headed else "It has no header."
    return InputError(f"{table.title} has no column to read as {words}. {has} {way_out}")


def place_column(table: Table) -> int | None:
    """The one column whose name says that it holds places."""
    found = named_columns(table, {"place", "location", "venue", "room"})
    return found[0] if len(found) == 1 else None
