"""Neo4j as a source that workers read for themselves, each over a connection of its own."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from tempomatch.cluster.survey import SAMPLE_ROWS, Survey, touching
from tempomatch.store.bolt import Bolt
from tempomatch.store.survey import Types, name_nodes, sample_types, seekable_types
from tempomatch_core.arrays import Array, Int32
from tempomatch_core.model.stream import Stream
from tempomatch_core.options import Options
from tempomatch_core.time.window import Window
from tempomatch_cypher.transaction import fetch


def survey_of_graph(bolt: Bolt, reopen: Callable[[], Bolt], options: Options) -> Survey | None:
    """Have the server sample its times. None if the workers cannot seek their rows."""
    if (types := fetch(bolt, partial(seekable_types, options=options))) is None:
        return None
    sample, every, notes = fetch(bolt, lambda one: sample_types(one, types, options, SAMPLE_ROWS))

    def named(ids: Array) -> tuple[Stream, Int32]:
        return fetch(bolt, lambda one: name_nodes(one, types, ids, options, notes))

    return Survey(sample, every, lambda window: partial(_read, reopen, types, window), named)


def _read(reopen: Callable[[], Bolt], types: Types, window: Window) -> Stream:
    """The rows that touch a window, with Neo4j's ids for their nodes."""
    bolt = reopen()
    with bolt.driver:
        rows = fetch(bolt, partial(types.read, window=window))
    rows = rows.where(touching(window, rows.time, rows.end))
    codes, ids = pd.factorize(np.concatenate([rows.source, rows.target]), sort=True)
    source, target = np.split(codes.astype(np.int32), 2)
    return Stream(ids, source, target, rows.time, rows.kind, types.magnitude, rows.end)
