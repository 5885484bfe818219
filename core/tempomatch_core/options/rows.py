"""The options about rows that files and graphs have in common."""

from tempomatch_core.options.declaration import OptionSet, option
from tempomatch_core.options.values import Column

# As a weight: 1 for each row, unless a column or property has this name.
COUNT = "count"


class RowOptions(OptionSet):
    """The rows."""

    weight: Column | None = option(
        None,
        "The column of each row's weight, or count for 1 a row. The total weight is maximised.",
        metavar="COLUMN",
    )
    place: Column | None = option(
        None,
        "Read visits, and link those who are at one place for a whole slot. "
        "In a file it is the column of the place, and in a graph the places' label.",
        metavar="NAME",
    )
    bipartite: bool | None = option(
        None,
        "Sources and targets are two kinds of vertex, so the same id in both is two vertices. "
        "Default: where the file says so.",
    )
    skip_bad_rows: bool = option(
        False, "Leave out and count the rows or relationships that cannot be read."
    )
