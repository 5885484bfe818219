"""The errors that ask which column is what. Each shows the first rows and options that work."""

from tempomatch_core.errors import InputError, named, setting
from tempomatch_core.options.files import FileOptions
from tempomatch_loaders.formats.table import SKIPPED, Table, counted, listed
from tempomatch_loaders.layout.evidence import Roles

EDGE = ("source", "target", "time")

_RENAME = "Call them source, target and start"


def missing(table: Table, options: FileOptions, roles: list[str]) -> InputError:
    """No column could have these roles."""
    if table.headed:
        has = f"Its columns are: {listed(table.names)}."
        way_out = f"Say which to read with {' and '.join(map(named, roles))}"
    else:
        has = f"It has {counted(len(table.names), 'column')} and no header."
        way_out = f"Lay them out with {named('columns')}"
    if options.is_beside:
        way_out = _RENAME
    elif len(table.names) < len(EDGE):
        way_out = "A timed edge needs three"
        if not table.typed and len(table.names) < 2:
            way_out += f"; if cells were not told apart, give the {named('delimiter')}"
    elif "time" in roles:
        way_out += f", and give the {named('time_format')} if times are written in an unusual way"
    if roles == ["time"] and len(table.names) > 1 and not options.is_beside:
        way_out += (
            f". Pairs with no time are wishes, which need {named('availability')}, "
            f"or {named('start')} and {named('end')}"
        )
    lacks = " and ".join(roles)
    return InputError(
        f"{table.title} has no column to read as {lacks}. {has} {way_out}.{table.excerpt()}"
    )


def undecided(
    table: Table, options: FileOptions, known: Roles, readings: list[Roles]
) -> InputError:
    """Several readings are as likely as each other."""
    what = "the time" if len({one.get("time") for one in readings}) > 1 else "a vertex"
    way_out = f"Give {' or '.join(_flags(table, known, reading) for reading in readings[:4])}"
    return InputError(
        f"{table.title}: it is not clear which column is {what}. "
        f"{_RENAME if options.is_beside else way_out}.{table.excerpt()}"
    )


def unproven(
    table: Table, options: FileOptions, known: Roles, reading: Roles, *, wishes: bool
) -> InputError:
    """One column could be the time, but nothing shows that it is."""
    way_out = f"If it is, give {_flags(table, known, reading)}"
    if wishes:
        way_out += f". If these are wishes with no time, give {_without_time(table, reading)}"
    return InputError(
        f"{table.title}: nothing shows that {table.label(reading['time'])} is the time, and not a "
        f"count or a label. {_RENAME if options.is_beside else way_out}.{table.excerpt()}"
    )


def _flags(table: Table, known: Roles, reading: Roles) -> str:
    roles = [role for role in EDGE if role in reading]
    if table.headed:
        return setting(**{r: table.argument(reading[r]) for r in roles if r not in known})
    role_of = {reading[role]: role for role in roles}
    return setting(columns=",".join(role_of.get(at, SKIPPED) for at in range(max(role_of) + 1)))


def _without_time(table: Table, reading: Roles) -> str:
    """A layout in which the columns of other options keep their names."""
    names = {at: table.names[at].replace(",", " ") or SKIPPED for at in reading.values()}
    names |= {reading["time"]: SKIPPED, reading["source"]: "source", reading["target"]: "target"}
    last = max(at for at, name in names.items() if name != SKIPPED)
    return setting(columns=",".join(names.get(at, SKIPPED) for at in range(last + 1)))
