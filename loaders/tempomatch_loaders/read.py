"""Read a file or a DataFrame into a tidy frame."""

from os import PathLike

import pandas as pd

from tempomatch_loaders.fileoptions import FileOptions
from tempomatch_loaders.tidy import Tidy
from tempomatch_loaders.timekind import TimeKind


def read_tidy(data: pd.DataFrame | str | PathLike[str], options: FileOptions) -> Tidy:
    """Read numeric timed rows from a frame, or from a file laid out by `options.columns`."""
    if not isinstance(data, pd.DataFrame):
        data = pd.read_csv(data, sep=r"\s+", names=(options.columns or "").split(","))
    return Tidy(data[["source", "target", "time"]], TimeKind.NUMBER)
