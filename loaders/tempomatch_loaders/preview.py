"""A look at the top of a table, before it is read."""

from contextlib import suppress
from dataclasses import dataclass, field, fields, replace
from typing import Any, Literal

from tempomatch_core.errors import InputError
from tempomatch_core.options import FileOptions
from tempomatch_loaders.formats.container import ChoiceError
from tempomatch_loaders.formats.opening import Data, open_table
from tempomatch_loaders.formats.table import Table
from tempomatch_loaders.layout.edges import find_layout
from tempomatch_loaders.layout.positions import position_layout
from tempomatch_loaders.layout.presence import presence_layout
from tempomatch_loaders.layout.shapes import Shape, shape_of_table

Reading = Literal["data", "wishes", "calendar"]

_MOST_COLUMNS = 200


@dataclass(frozen=True)
class Preview:
    """The first rows as text, and how they would be read.

    `roles` gives the index in `columns` of the source, target, time, end, duration, weight,
    request, length, id, place and coordinates, as far as there are any. It is empty if there is
    an `error`. `sheets` are those of a workbook, or the files of an archive, if there are several.
    """

    columns: tuple[str, ...] = ()
    rows: tuple[tuple[str, ...], ...] = ()
    sheets: tuple[str, ...] = ()
    roles: dict[str, int] = field(default_factory=dict)
    shape: Shape | None = None
    notes: tuple[str, ...] = ()
    error: str | None = None


def preview(
    data: Data, options: FileOptions, rows: int = 10, *, reading: Reading = "data"
) -> Preview:
    """Parse only the top of `data`. What is wrong with it is returned, and not raised."""
    seen = Preview()
    try:
        with open_table(data, options) as table:
            names = tuple(table.names[:_MOST_COLUMNS])
            top = table.first_rows(rows, _MOST_COLUMNS)
            seen = Preview(names, top, table.sheets, notes=table.notes)
            seen = replace(seen, shape=shape_of_table(table, options))
            roles, notes = _roles(table, options, reading)
    except ChoiceError as error:
        return replace(seen, sheets=error.choices, error=str(error))
    except InputError as error:
        return replace(seen, error=str(error))
    return replace(seen, roles=roles, notes=(*notes, *seen.notes))


def shape_of(data: Data, options: FileOptions) -> Shape | None:
    """Whether `data` looks like visits, a calendar, or intervals whose end is not being read."""
    with suppress(InputError), open_table(data, options) as table:
        return shape_of_table(table, options)
    return None


def _roles(
    table: Table, options: FileOptions, reading: Reading
) -> tuple[dict[str, int], tuple[str, ...]]:
    if reading == "calendar" or options.place is not None:
        stays = presence_layout(table, options)
        return _columns_of(stays), (stays.note,)
    if options.radius is not None:
        moves = position_layout(table, options)
        return _columns_of(moves) | moves.coordinates, (moves.note,)
    edges = find_layout(table, options, wishes=reading == "wishes")
    return _columns_of(edges), edges.notes


def _columns_of(layout: Any) -> dict[str, int]:
    values = {role.name: getattr(layout, role.name) for role in fields(layout)}
    return {
        role: column
        for role, column in values.items()
        if type(column) is int and role != "unused_end"
    }
