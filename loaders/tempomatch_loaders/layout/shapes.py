"""What a table seems to hold, where that is not what it would be read as."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

from tempomatch_core.errors import InputError
from tempomatch_core.options import FileOptions
from tempomatch_loaders.formats.table import Table
from tempomatch_loaders.layout.edges import find_layout
from tempomatch_loaders.layout.names import named_pairs
from tempomatch_loaders.layout.presence import place_column, presence_layout
from tempomatch_loaders.layout.times import period_columns
from tempomatch_loaders.values.times import holds_dates


@dataclass(frozen=True)
class Shape:
    """`options` read the table as what it seems to be. A calendar is given as `availability`."""

    kind: Literal["visits", "calendar", "intervals"]
    options: dict[str, str]


def shape_of_table(table: Table, options: FileOptions) -> Shape | None:
    """None for timed edges that are read in full, and where the options have said what it is."""
    if options.given("place", "radius") or not table.headed:
        return None
    columns = range(len(table.names))
    period = period_columns(table, options, columns)
    others = [at for at in columns if at not in period]
    is_paired = options.given("source", "target") or named_pairs(table, others)
    if not is_paired and not table.roles and (shape := _of_presence(table, options)):
        return shape
    with suppress(InputError):
        if (end := find_layout(table, options).unused_end) is not None:
            return Shape("intervals", {"end_time": table.argument(end)})
    return None


def _of_presence(table: Table, options: FileOptions) -> Shape | None:
    place = place_column(table)
    given = {} if place is None else {"place": table.argument(place)}
    try:
        layout = presence_layout(table, options.model_copy(update=given))
    except InputError:
        return None
    pair = _pair(table, options)
    if place is None:
        return None if pair else Shape("calendar", {})
    is_whose = len(table.names) <= 4 or layout.is_named
    return Shape("visits", given) if is_whose and (not pair or place in pair) else None


def _pair(table: Table, options: FileOptions) -> tuple[int, ...]:
    """Two columns side by side that would be read as source and target, if there are such."""
    with suppress(InputError):
        edges = find_layout(table, options)
        pair = (edges.source, edges.target)
        if abs(edges.source - edges.target) == 1 and not any(
            holds_dates(table.sample[at], options) for at in pair
        ):
            return pair
    return ()
