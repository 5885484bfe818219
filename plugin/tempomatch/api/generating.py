"""The Python front end for the generators."""

from typing import Any

import pandas as pd

from tempomatch.procedures import generate as generating


def generate(kind: str, /, **options: Any) -> pd.DataFrame:
    """A seeded stream, as a frame of source, target and time.

    `kind` is "particles", "unit-balls", "sat", "cubic" or "path". With `positions=True` the first
    two give id, time and coordinates instead. The last three take a `file` in place of a random
    formula, graph or board. docs/exploring.md lists the options of each.

    Examples
    --------
    >>> import tempomatch as tm
    >>> tm.generate("path", rows=2, columns=1, density=1).to_numpy().tolist()
    [[0, 1, 1], [1, 2, 1]]
    """
    return generating.generate(kind, options).frame
