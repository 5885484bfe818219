"""The options of the line graph, of sweeps, and of loading positions."""

import re
from collections.abc import Iterable, Mapping
from typing import Annotated, Any

from pydantic import BeforeValidator

from tempomatch_core.options.declaration import Accepts, OptionSet, option, option_of
from tempomatch_core.options.model import ModelOptions
from tempomatch_core.options.values import Moment, SlotCount, Span
from tempomatch_core.options.write import WriteOptions

_MOST_VALUES = 1000


class LinkOptions(OptionSet):
    """The slots in which positions are linked."""

    resolution: Span | None = option_of(ModelOptions, "resolution")
    origin: Moment | None = option_of(ModelOptions, "origin")


class RunOptions(OptionSet):
    """Writing back."""

    write: str | None = option_of(WriteOptions, "write")


class LineGraphOptions(OptionSet):
    """The line graph."""

    max_conflicts: int = option(
        10_000_000, "Refuse to build a line graph with more conflicts than this.", metavar="N", ge=0
    )


def _values(given: Any) -> tuple[Any, ...]:
    """One value, several, or text such as "2,4..6"."""
    if isinstance(given, str):
        given = [value for part in given.split(",") for value in _spelled_out(part.strip())]
    values = tuple(given) if isinstance(given, Iterable) and not _is_one(given) else (given,)
    if not 1 <= len(values) <= _MOST_VALUES:
        raise ValueError(f"must have 1 to {_MOST_VALUES:,} values")
    return values


def _is_one(given: Any) -> bool:
    """The Neo4j driver's durations are tuples."""
    return hasattr(given, "iso_format")


def _spelled_out(part: str) -> Iterable[int | str]:
    ends = re.fullmatch(r"(\d+)\.\.(\d+)", part)
    if ends is None or int(ends[1]) > int(ends[2]):
        return [part]
    return range(int(ends[1]), int(ends[2]) + 1)[: _MOST_VALUES + 1]


_SEVERAL = BeforeValidator(_values)
_SlotCounts = Annotated[
    tuple[SlotCount, ...], _SEVERAL, Accepts("int | Duration | Iterable[int | Duration]")
]
_Spans = Annotated[
    tuple[Span, ...], _SEVERAL, Accepts("float | Duration | Iterable[float | Duration]")
]


class SweepOptions(OptionSet):
    """The cells of the sweep."""

    gamma: _SlotCounts | None = option(
        None, "The gammas to try, as in 2,3,5 or 2..10 or 1h,2h.", metavar="LIST"
    )
    delta: _SlotCounts | None = option(
        None, "The deltas to try. Default: each gamma itself.", metavar="LIST"
    )
    resolution: _Spans | None = option(
        None, "The resolutions to try, as in 1h,1d,7d.", metavar="LIST"
    )

    @classmethod
    def split(cls, values: Mapping[str, Any]) -> tuple["SweepOptions", dict[str, Any]]:
        """Validate the three lists among `values`, and hand back the other values."""
        lists = {name: value for name, value in values.items() if name in cls.model_fields}
        return cls.parse(lists), {name: values[name] for name in values if name not in lists}
