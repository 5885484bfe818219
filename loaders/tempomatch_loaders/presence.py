"""Read who is there and when: a calendar, or visits to places."""

from dataclasses import replace

from tempomatch_core.options import FileOptions
from tempomatch_loaders.formats.opening import Data, open_table
from tempomatch_loaders.layout.presence import presence_layout
from tempomatch_loaders.rows import RowReader, Wanted
from tempomatch_loaders.tidy import Tidy


def read_presence(data: Data, options: FileOptions) -> Tidy:
    """Intervals whose source and target are both their vertex, with the `place` if one is named."""
    with open_table(data, options) as table:
        layout = presence_layout(table, options)
        labels = {} if layout.place is None else {"place": layout.place}
        wanted = Wanted({"id": layout.id}, layout.time, layout.end, layout.duration, labels=labels)
        tidy = RowReader(table, wanted, options, (layout.note,)).read()
    frame = tidy.frame.rename(columns={"id": "source"})
    return replace(tidy, frame=frame.assign(target=frame["source"]))
