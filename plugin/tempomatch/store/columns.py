"""What is read of each row beside its two ends: the Cypher for it, and its values in Python."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from tempomatch_core.arrays import Array, Mask
from tempomatch_core.options.values import as_number
from tempomatch_core.time.kinds import TimeKind
from tempomatch_cypher.statements import Cypher, listed, statement
from tempomatch_loaders.graph.times import kind_of, to_ticks, type_name
from tempomatch_loaders.tidy import ticks_of
from tempomatch_loaders.values.lengths import length_text

CARRIED = ("weight", "request", "length")
_DAY = r"\d{4}-\d\d-\d\d"
_LOCAL = _DAY + r"[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?"
_ISO = {
    TimeKind.DATE: _DAY,
    TimeKind.LOCAL: _LOCAL,
    TimeKind.ZONED: _LOCAL + r" ?(?:Z|[+-]\d\d(?::?\d\d)?)",
}


@dataclass(frozen=True)
class Columns:
    """The property or column of each role. `what` names the rows in messages.

    `carried` has those of `CARRIED` that are read. With `wishes`, a row needs no time.
    """

    what: str
    time: str
    end: str | None = None
    carried: Mapping[str, str] = field(default_factory=dict)
    wishes: bool = False
    needs_end: bool = False

    def values(self, of: Callable[[str], Cypher]) -> Cypher:
        """The list `carried` of a row, where `of` gives the value under a name."""
        return Cypher(f"[{listed(map(of, self.carried.values()))}]")

    def groups(self, source: Cypher, target: Cypher) -> Cypher:
        """The end of a statement whose records go to `Haul.add_group`."""
        carried = (
            statement("read/carried", name=Cypher(role), value=Cypher(f"carried[{at}]"))
            for at, role in enumerate(self.carried)
        )
        return statement(
            "read/groups",
            source=source,
            target=target,
            ticks=to_ticks("time"),
            until_ticks=to_ticks("until"),
            zone=statement("time/zone", value=Cypher("time")),
            carried=Cypher("".join(carried)),
        )


def parsed(role: str, values: list[Any]) -> Array:
    """Weights as floats, requests as ids, and lengths as text such as 90m. A fault is missing."""
    if role == "weight":
        weights = pd.to_numeric(pd.Series(values), errors="coerce").to_numpy(np.float64)
        return np.where(np.isfinite(weights), weights, np.nan)
    if role == "length":
        texts = {one: length_text(one) for one in set(values)}
        return np.array([texts[one] for one in values], dtype=object)
    requests = (as_number(one) if isinstance(one, float) else one for one in values)
    return np.array([None if one == "" else one for one in requests], dtype=object)


def by_kind(values: list[float | str], value_type: str) -> Iterator[tuple[TimeKind, Array, Mask]]:
    """For each kind of time among the values: their ticks, and which of them are of that kind."""
    if kind := kind_of(value_type):
        yield kind, np.array(values), np.ones(len(values), dtype=np.bool_)
        return
    # Neo4j's toString puts the zone's name after the offset.
    texts = pd.Series(values).str.strip().str.replace(r"\[.+\]$", "", regex=True)
    for kind, pattern in _ISO.items():
        if (fits := texts.str.fullmatch(pattern)).any():
            times = pd.to_datetime(texts.where(fits), format="ISO8601", utc=True, errors="coerce")
            yield kind, ticks_of(times), times.notna().to_numpy()


def zone_in_text(values: list[Any], value_type: str) -> str | None:
    """The zone, or else the offset, of the first ISO text whose clock differs from UTC's."""
    if type_name(value_type) != "STRING":
        return None
    texts = pd.Series(values).str.strip()
    ending = r"\d\d:\d\d[\d:.]* ?([+-]0*:?0*[1-9][\d:]*)(?:\[(.+)\])?$"
    zones = texts[texts.str.contains(r":.*[+-]0*:?0*[1-9]")].head(1).str.extract(ending)
    return next((zone for zone in zones.to_numpy().ravel()[::-1] if isinstance(zone, str)), None)
