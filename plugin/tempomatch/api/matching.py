"""The Python front end for files and frames."""

from typing import Unpack

import pandas as pd

from tempomatch.api import groups, keywords
from tempomatch.api.signatures import showing
from tempomatch.procedures import match as matching
from tempomatch.procedures import verify as verifying
from tempomatch.procedures.result import Result
from tempomatch.procedures.source import Data, DataSource
from tempomatch.terminal import watching
from tempomatch_core.model.stream import Stream
from tempomatch_core.options import (
    Options,
)
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.window import Window


@showing(groups.READ)
def read(data: Data, /, **options: Unpack[keywords.Read]) -> Stream:
    """Read timed rows from a path or a frame, which is left as it is, or only those in a window.

    Columns are detected. `source`, `target` and `time` name them, and
    `columns="time,source,target"` lays out a file without a header.
    With `radius` the rows are positions over time (see docs/files.md).
    """
    parsed = Options.parse(options, *groups.READ)
    stream = DataSource(data).read(parsed)
    return Window.of(Clock.of(stream.kind, stream.magnitude, parsed), parsed).cut(stream)


@showing(groups.MATCH)
def match(data: Data | None = None, /, **options: Unpack[keywords.Match]) -> Result:
    """Find the most pairings in which no vertex is booked twice.

    `data` is a stream from `read`, or anything that `read` takes. Without it, any two who are free
    by `availability` can meet. Give `gamma`, `delta` or both; docs/rules.md has weights and rules.
    Running out of time, or Ctrl-C, gives the best matching so far.
    With `scheduler`, a Dask cluster does the work (see docs/dask.md).

    Examples
    --------
    >>> import pandas as pd, tempomatch as tm
    >>> calls = pd.DataFrame({"source": ["a", "a", "b"], "target": ["b", "b", "c"], "time": [1, 2, 2]})
    >>> tm.match(calls, gamma=2).pairings
      source target  start  end  slot
    0      a      b      1    3     1
    """  # noqa: E501
    parsed = Options.parse(options, *groups.MATCH)
    with watching() as monitor:
        return matching.match(DataSource(data), parsed, monitor)


@showing(groups.VERIFY)
def verify(
    data: Data | None, pairings: pd.DataFrame, /, **options: Unpack[keywords.Verify]
) -> None:
    """Raise `ViolationError`, naming the first violation, unless `pairings` is a matching."""
    parsed = Options.parse(options, *groups.VERIFY)
    verifying.verify(DataSource(data), pairings, parsed)
