"""The Python front end for candidates, line graphs, geometry and sweeps."""

from typing import Any

import pandas as pd

from tempomatch.procedures import gamma_edges as listing
from tempomatch.procedures import geometry as measuring
from tempomatch.procedures import line_graph as conflicts
from tempomatch.procedures import sweep as sweeping
from tempomatch.procedures.source import Data, DataSource
from tempomatch.terminal import watching
from tempomatch_core.options import (
    FileOptions,
    LineGraphOptions,
    ModelOptions,
    Options,
    SolverOptions,
    SweepOptions,
    WindowOptions,
)


def gamma_edges(data: Data, /, **options: Any) -> pd.DataFrame:
    """Every candidate, in time order: source, target, start, end (exclusive) and slot."""
    parsed = Options.parse(options, ModelOptions, FileOptions)
    return listing.gamma_edges(DataSource(data), parsed).frame


def line_graph(data: Data, /, **options: Any) -> conflicts.LineGraph:
    """The graph of the conflicts between candidates. Past `max_conflicts` it raises `LimitError`.

    Examples
    --------
    >>> import pandas as pd, tempomatch as tm
    >>> path = pd.DataFrame({"source": ["a", "b", "c"], "target": ["b", "c", "d"], "time": 0})
    >>> tm.line_graph(path, delta=1).conflicts.to_numpy().tolist()
    [[0, 1], [1, 2]]
    """
    parsed = Options.parse(options, ModelOptions, LineGraphOptions, FileOptions)
    return conflicts.line_graph(DataSource(data), parsed)


def geometry(data: Data, /, **options: Any) -> measuring.Geometry:
    """Velocity, density and normalized centres of positions that `radius` links."""
    parsed = Options.parse(options, ModelOptions, FileOptions)
    return measuring.geometry(listing.gamma_edges(DataSource(data), parsed))


def sweep(data: Data, /, **options: Any) -> pd.DataFrame:
    """Solve for each combination of `resolution`, `gamma` and `delta`, which may be lists.

    The data is read once, and `time_limit` is for each row of the answer.
    """
    cells, rest = SweepOptions.split(options)
    parsed = Options.parse(rest, WindowOptions, SolverOptions, FileOptions)
    with watching() as monitor:
        return sweeping.sweep(DataSource(data), cells, parsed, monitor)
