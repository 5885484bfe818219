"""The tidy frame: what every reader returns and the Neo4j loader takes."""

from dataclasses import dataclass

import pandas as pd

from tempomatch_loaders.timekind import TimeKind


@dataclass(frozen=True)
class Tidy:
    """Rows of `source`, `target` and `time`, with `end` where they are intervals.

    No cell is missing. Ids are int64 or text, alike in both columns. Loops and repeats are still there.
    Times are int64 or float64 for NUMBER, naive datetime64 for DATE and LOCAL, and datetime64
    in UTC for ZONED. An interval is `[time, end)`, and `end` is never before `time`.
    `notes` are sentences for the summary: how the input was read, and what was skipped.
    """

    frame: pd.DataFrame
    kind: TimeKind
    notes: tuple[str, ...] = ()
