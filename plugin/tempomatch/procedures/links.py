"""The timed edges in a file or a frame, as the loader into Neo4j takes them."""

import pandas as pd

from tempomatch.procedures.posing.slots import slotted
from tempomatch.procedures.source import DataSource
from tempomatch_core.options import Options
from tempomatch_core.time.kinds import TimeKind
from tempomatch_loaders.formats.opening import Data
from tempomatch_loaders.read import read_tidy
from tempomatch_loaders.tidy import Tidy, times_of


def read_links(data: Data, options: Options) -> Tidy:
    """The rows of `data`, or with a radius the links between the positions in it.

    Links are found at the options' resolution, and each has the time at which its slot begins.
    """
    if options.radius is None:
        return read_tidy(data, options)
    slots = slotted(DataSource(data).read(options), options)
    links = slots.stream
    time = times_of(links.time, slots.grid.clock)
    frame = pd.DataFrame(
        {
            "source": links.vertices[links.source],
            "target": links.vertices[links.target],
            "time": pd.to_datetime(time) if links.kind is TimeKind.DATE else time,
        }
    )
    return Tidy(frame, links.kind, slots.notes)
