"""The Python front end for the generators."""

from typing import Unpack

import pandas as pd

from tempomatch.api import groups, keywords
from tempomatch.api.signatures import showing
from tempomatch.procedures import generate as generating


@showing(groups.GENERATE)
def generate(
    kind: str,
    /,
    *,
    positions: bool | None = None,
    file: generating.File = None,
    **options: Unpack[keywords.Generate],
) -> pd.DataFrame:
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
    own = {"positions": positions, "file": file}
    given = {name: value for name, value in own.items() if value is not None}
    return generating.generate(kind, {**options, **given}).frame
