"""The pairings that concern some vertices."""

from collections.abc import Iterable

import pandas as pd

from tempomatch.procedures.posing.vertices import id_text
from tempomatch_core.errors import InputError
from tempomatch_core.options.declaration import did_you_mean

Ids = str | int | Iterable[str | int]


def of_vertices(
    pairings: pd.DataFrame, ids: Ids | None, known: Iterable[object] | None = None
) -> pd.DataFrame:
    """The pairings that have one of `ids` at either end, or all without any. Ids compare as text.

    An id that is not among the `known` vertices is refused, where those are known.
    """
    if ids is None:
        return pairings
    listed = ids if isinstance(ids, Iterable) and not isinstance(ids, str) else [ids]
    wanted = set(map(id_text, listed))
    if known is not None:
        names = list(map(id_text, known))
        for stranger in sorted(wanted.difference(names)):
            raise InputError(f"There is no vertex {stranger!r}. {did_you_mean(stranger, names)}")
    source, target = (pairings[end].map(id_text).isin(wanted) for end in ("source", "target"))
    return pairings[source | target].reset_index(drop=True)
