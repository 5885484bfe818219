"""Neo4j as a source that workers read for themselves, each over a connection of its own."""

from collections.abc import Callable
from functools import partial

from tempomatch.cluster.survey import SAMPLE_ROWS, Survey, touching
from tempomatch.store.bolt import Bolt
from tempomatch.store.rows import Rows
from tempomatch.store.survey import Types, name_nodes, sample_types, seekable_types
from tempomatch_core.arrays import Array, Int32
from tempomatch_core.model.stream import Stream
from tempomatch_core.options import Options
from tempomatch_core.time.window import Window


def survey_of_graph(bolt: Bolt, reopen: Callable[[], Bolt], options: Options) -> Survey | None:
    """Have the server sample its times. None if no range of them can be sought."""
    with bolt.begin() as transaction:
        if (types := seekable_types(transaction, options)) is None:
            return None
        sample, every, notes = sample_types(transaction, types, options, SAMPLE_ROWS)

    def named(ids: Array) -> tuple[Stream, Int32]:
        with bolt.begin() as transaction:
            return name_nodes(transaction, types, ids, options, notes)

    return Survey(sample, every, lambda window: partial(_read, reopen, types, window), named)


def _read(reopen: Callable[[], Bolt], types: Types, window: Window) -> Rows:
    bolt = reopen()
    with bolt.driver, bolt.begin() as transaction:
        rows = types.read(transaction, window)
    return rows.where(touching(window, rows.time, rows.end))
