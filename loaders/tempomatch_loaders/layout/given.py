"""The columns that the options, or the format itself, give a role."""

from itertools import pairwise

from tempomatch_core.errors import InputError, named
from tempomatch_core.options.files import FileOptions
from tempomatch_core.options.rows import COUNT
from tempomatch_loaders.formats.table import Table
from tempomatch_loaders.layout.evidence import Roles
from tempomatch_loaders.layout.names import named_columns
from tempomatch_loaders.layout.questions import EDGE
from tempomatch_loaders.layout.vocabulary import MEASURES

EXTRAS = ("weight", "request", "length")


def given_roles(table: Table, options: FileOptions) -> Roles:
    """An option beats a name in `columns`, and both beat the format."""
    roles: Roles = {}
    for name in (*EDGE, "end", "end_time", "duration") if options.columns else ():
        for at in named_columns(table, [name]):
            if roles.setdefault(role := name.removesuffix("_time"), at) != at:
                raise InputError(
                    f"{named('columns')} has {role} more than once. Write - to skip a column."
                )
    for name in (*EDGE, "end_time", "duration"):
        if (column := getattr(options, name)) is not None:
            roles[name.removesuffix("_time")] = table.index(column, name)
    for name in options.given(*EXTRAS):
        counts_rows = options.weight == COUNT and not named_columns(table, [COUNT])
        if name != "weight" or not (counts_rows or wants_spare_weight(table, options)):
            roles[name] = table.index(getattr(options, name), name)
    roles = _with_format(table, roles)
    if {"end", "duration"} <= roles.keys():
        raise InputError("An interval has an end or a duration, not both.")
    # One column may be a row's length and its weight, or its target and its request.
    for one, other in pairwise(sorted(roles.keys() - EXTRAS, key=lambda r: (roles[r], r))):
        if roles[one] == roles[other]:
            raise InputError(f"{one} and {other} cannot both be {table.label(roles[one])}.")
    return roles


def wants_spare_weight(table: Table, options: FileOptions) -> bool:
    """Whether the weight has a name such as rating, in a table whose columns have none."""
    return not table.headed and (options.weight or COUNT).casefold() in MEASURES - {COUNT}


def _with_format(table: Table, roles: Roles) -> Roles:
    own = dict(table.roles)
    if "duration" in roles or roles.get("time", own.get("time")) != own.get("time"):
        own.pop("end", None)
    if "end" in own and roles.get("end") == own["time"]:  # a cell that holds both
        roles = roles | {"end": own["end"]}
    taken = {at for role, at in roles.items() if role not in EXTRAS}
    return {role: at for role, at in own.items() if at not in taken} | roles
