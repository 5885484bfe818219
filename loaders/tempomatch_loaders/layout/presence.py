"""Which columns of a calendar or of visits hold the id, the times and the place."""

from dataclasses import dataclass

from tempomatch_core.errors import InputError, named
from tempomatch_core.options.files import FileOptions
from tempomatch_loaders.formats.table import SKIPPED, Table, listed
from tempomatch_loaders.layout.evidence import Evidence, Roles
from tempomatch_loaders.layout.names import named_columns
from tempomatch_loaders.layout.times import end_columns, time_column
from tempomatch_loaders.layout.vocabulary import DURATIONS, IDS, PEOPLE, PLACES, QUANTITIES, UNITS
from tempomatch_loaders.values.dates import holds_clocks
from tempomatch_loaders.values.times import holds_dates

_OPTIONS = {"id": "id", "time": "time", "end": "end_time", "duration": "duration", "place": "place"}
_STARTS = (
    {"start", "starttime", "begin"},
    {"from", "since", "arrival", "arrived", "checkin", "in", "entry", "enter", "entered"}
    | {"arrive", "arrivedat", "arrivaltime", "checkintime", "entrytime", "enteredat", "firstseen"}
    | {"availablefrom", "freefrom", "busyfrom", "fromtime", "timein", "von", "beginn"},
)
_ENDS = (
    {"to", "till", "departure", "departed", "checkout", "out", "exit", "leave", "left"}
    | {"depart", "departedat", "departuretime", "checkouttime", "exittime", "leftat", "lastseen"}
    | {"availableto", "availableuntil", "freeto", "freeuntil", "busyto", "busyuntil"}
    | {"totime", "todate", "timeout", "bis"}
)


@dataclass(frozen=True)
class PresenceLayout:
    """The column of each role, and a sentence that says so. `is_named` is said of the id."""

    id: int
    time: int
    note: str
    end: int | None = None
    duration: int | None = None
    place: int | None = None
    is_named: bool = False


def presence_layout(table: Table, options: FileOptions) -> PresenceLayout:
    """By the options, else by the names, else by the values, else in the order id, start, end."""
    roles = {
        role: table.index(getattr(options, option), option)
        for role, option in _OPTIONS.items()
        if options.given(option)
    }
    for column in {at for at in roles.values() if list(roles.values()).count(at) > 1}:
        raise InputError(f"{table.title}: {table.label(column)} cannot have two roles.")
    _add_times(table, options, roles)
    if "id" not in roles and (vertex := _named_id(table, options, _free(table, roles))) is not None:
        roles["id"] = vertex
    is_named = "id" in roles
    needed = ("id", "time") if "duration" in roles else ("id", "time", "end")
    if lacking := [role for role in needed if role not in roles]:
        if len(left := _left(table, options, roles)) != len(lacking):
            raise _missing(table, options, lacking)
        roles |= zip(lacking, left, strict=True)
    said = ", ".join(f"{role} is {table.label(roles[role])}" for role in _OPTIONS if role in roles)
    return PresenceLayout(**roles, note=f"Columns of {table.title}: {said}.", is_named=is_named)


def place_column(table: Table) -> int | None:
    """The one column whose name says that it holds places."""
    found = named_columns(
        table, (name + end for name in PLACES for end in ("", "id", "name", "no", "number", "code"))
    )
    return found[0] if len(found) == 1 else None


def _free(table: Table, roles: Roles) -> list[int]:
    return [
        at for at, name in enumerate(table.names) if name != SKIPPED and at not in roles.values()
    ]


def _add_times(table: Table, options: FileOptions, roles: Roles) -> None:
    def take(role: str, columns: list[int]) -> None:
        free = [at for at in columns if at not in roles.values()]
        free = [at for at in free if holds_clocks(table.sample[at])] or free
        if role not in roles and len(free) == 1:
            roles[role] = free[0]

    if "duration" not in roles:
        take("end", end_columns(table, options, _free(table, roles)))
        for names in ({"end", "endtime"}, _ENDS):
            take("end", named_columns(table, names))
    if "end" not in roles:
        take("duration", named_columns(table, DURATIONS))
    for names in _STARTS:
        take("time", named_columns(table, names))
    if not roles.keys() & {"time", "end", "duration"}:
        free = _free(table, roles)
        clocks = [at for at in free if holds_clocks(table.sample[at])]
        both = clocks or [at for at in free if holds_dates(table.sample[at], options)]
        roles |= zip(("time", "end"), both if len(both) == 2 else (), strict=False)
    if "time" not in roles and (at := time_column(table, options, roles.values())) is not None:
        roles["time"] = at


def _named_id(table: Table, options: FileOptions, free: list[int]) -> int | None:
    """An id that numbers the rows gives way to a column that says whose they are."""
    evidence = Evidence(table, options)
    tiers = [[at for at in named_columns(table, names) if at in free] for names in IDS]
    tiers.append([at for at in free if evidence.is_called(at, PEOPLE)])
    found = [tier[0] for tier in tiers if len(tier) == 1]
    if len(set(found)) > 1 and evidence.is_running(found[0]):
        cells = {at: table.sample[at] for at in found}
        found = [at for at in found if 5 * len(cells[at].unique()) <= 4 * len(cells[at])] or found
    return found[0] if found else None


def _left(table: Table, options: FileOptions, roles: Roles) -> list[int]:
    """The columns without a role, other than the dates of clocks, an index and empty ones."""
    evidence, left = Evidence(table, options), _free(table, roles)
    left = [
        at
        for at in left
        if not evidence.is_empty(at) and not evidence.is_called(at, QUANTITIES | UNITS)
    ]
    if "time" in roles and roles.keys() & {"end", "duration"}:
        left = [at for at in left if not holds_dates(table.sample[at], options)]
    if table.headed and len(left) > 1 and evidence.is_running(left[0]):
        return left[1:]
    return left


def _missing(table: Table, options: FileOptions, roles: list[str]) -> InputError:
    lacks = " and ".join("start" if role == "time" else role for role in roles)
    way_out = "Call them id, start and end"
    if not options.is_beside:
        way_out = f"Say which to read with {' and '.join(named(_OPTIONS[role]) for role in roles)}"
    has = f"Its columns are: {listed(table.names)}." if table.headed else "It has no header."
    return InputError(
        f"{table.title} has no column to read as {lacks}. {has} {way_out}.{table.excerpt()}"
    )
