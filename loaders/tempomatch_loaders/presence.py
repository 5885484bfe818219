"""Read who is there and when: a calendar, or visits to places."""

from dataclasses import replace

from tempomatch_core.options.files import FileOptions
from tempomatch_loaders.formats.opening import Data, open_table
from tempomatch_loaders.formats.table import Table
from tempomatch_loaders.layout.presence import presence_layout
from tempomatch_loaders.rows import RowReader, Wanted
from tempomatch_loaders.tidy import Tidy


def read_presence(data: Data, options: FileOptions) -> Tidy:
    """Intervals whose source and target are both their vertex, with the `place` if one is named."""
    with open_table(data, options) as table:
        return as_loops(presence_reader(table, options).read())


def presence_reader(table: Table, options: FileOptions) -> RowReader:
    """The reader of a table's ids, intervals and places."""
    layout = presence_layout(table, options)
    labels = {} if layout.place is None else {"place": layout.place}
    wanted = Wanted({"id": layout.id}, layout.time, layout.end, layout.duration, labels=labels)
    return RowReader(table, wanted, options, (layout.note,))


def as_loops(tidy: Tidy) -> Tidy:
    """Rows with their `id` as both source and target."""
    frame = tidy.frame.rename(columns={"id": "source"})
    return replace(tidy, frame=frame.assign(target=frame["source"]))
