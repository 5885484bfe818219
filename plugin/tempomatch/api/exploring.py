"""The Python front end for candidates, line graphs, geometry and sweeps."""

from typing import Unpack

import pandas as pd

from tempomatch.api import groups, keywords
from tempomatch.api.signatures import showing
from tempomatch.procedures import gamma_edges as listing
from tempomatch.procedures import geometry as measuring
from tempomatch.procedures import line_graph as conflicts
from tempomatch.procedures import sweep as sweeping
from tempomatch.procedures.source import Data, DataSource
from tempomatch.terminal import watching
from tempomatch_core.options import (
    Options,
    SweepOptions,
)


@showing(groups.CANDIDATES)
def gamma_edges(
    data: Data | None = None, /, **options: Unpack[keywords.Candidates]
) -> pd.DataFrame:
    """Every candidate, in time order: source, target, start, end (exclusive) and slot."""
    parsed = Options.parse(options, *groups.CANDIDATES)
    return listing.gamma_edges(DataSource(data), parsed).frame


@showing(groups.LINE_GRAPH)
def line_graph(data: Data, /, **options: Unpack[keywords.LineGraph]) -> conflicts.LineGraph:
    """The graph of the conflicts between candidates. Past `max_conflicts` it raises `LimitError`.

    Examples
    --------
    >>> import pandas as pd, tempomatch as tm
    >>> path = pd.DataFrame({"source": ["a", "b", "c"], "target": ["b", "c", "d"], "time": 0})
    >>> tm.line_graph(path, delta=1).conflicts.to_numpy().tolist()
    [[0, 1], [1, 2]]
    """
    parsed = Options.parse(options, *groups.LINE_GRAPH)
    return conflicts.line_graph(DataSource(data), parsed)


@showing(groups.CANDIDATES)
def geometry(data: Data, /, **options: Unpack[keywords.Candidates]) -> measuring.Geometry:
    """Velocity, density and normalized centres of positions that `radius` links."""
    parsed = Options.parse(options, *groups.CANDIDATES)
    return measuring.geometry(listing.plain_gamma_edges("Geometry", DataSource(data), parsed))


@showing(groups.SWEEP)
def sweep(data: Data | None = None, /, **options: Unpack[keywords.Sweep]) -> pd.DataFrame:
    """Solve for each combination of `resolution`, `gamma` and `delta`, which may be lists.

    The data is read once, and `time_limit` is for each row of the answer.
    """
    cells, rest = SweepOptions.split(options)
    parsed = Options.parse(rest, *groups.SWEEP)
    with watching() as monitor:
        return sweeping.sweep(DataSource(data), cells, parsed, monitor)
