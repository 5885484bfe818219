"""Read the rules that single vertices have of their own."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from tempomatch_core.errors import InputError
from tempomatch_core.model.stream import VertexRule
from tempomatch_core.options.declaration import did_you_mean
from tempomatch_core.options.quotas import as_quotas
from tempomatch_core.options.values import as_count, as_pause
from tempomatch_loaders.formats.table import clipped, listed, shown
from tempomatch_loaders.layout.vocabulary import IDS

_PARSERS: dict[str, Callable[[Any], Any]] = {
    "capacity": as_count,
    "rest": as_pause,
    "max": as_quotas,
}


def vertex_rules_of(frame: pd.DataFrame, title: str) -> tuple[VertexRule, ...]:
    """The rows of a frame with `id` and any of `capacity`, `rest` and `max`. Cells may be empty."""
    names = {str(name).strip().casefold(): name for name in frame}
    if len(names) < len(frame.columns):
        spelled = [str(name).strip().casefold() for name in frame]
        twice = next(name for name in names if spelled.count(name) > 1)
        raise InputError(f"{title} has two columns called {clipped(twice, 40)}. Keep one of them.")
    id_name = next((name for tier in IDS for name in names if name in tier), None)
    if id_name is None or not names.keys() & _PARSERS.keys():
        raise InputError(
            f"{title} needs the column id, and any of capacity, rest and max. "
            f"It has: {listed(names)}."
        )
    for name in sorted(names.keys() - {id_name, *_PARSERS}.union(*IDS)):
        raise InputError(
            f"{title} has the column {shown(name)}, which is no rule. "
            f"{did_you_mean(name, _PARSERS)}"
        )
    rules: dict[Any, VertexRule] = {}
    for row, cells in enumerate(frame.to_dict("records"), start=1):
        vertex = cells[names[id_name]]
        if _is_empty(vertex) or vertex in rules:
            fault = "has no id" if _is_empty(vertex) else f"lists {vertex} again"
            raise InputError(f"{title}: row {row} {fault}. Give each vertex one row.")
        own = [_parsed(title, vertex, name, cells.get(names.get(name))) for name in _PARSERS]
        rules[vertex] = VertexRule(vertex, *own)
    return tuple(rules.values())


def _parsed(title: str, vertex: Any, name: str, cell: Any) -> Any:
    try:
        return None if _is_empty(cell) else _PARSERS[name](cell)
    except ValueError as error:
        raise InputError(f"{title}: the {name} of {vertex} {error}, not {shown(cell)}.") from None


def _is_empty(cell: Any) -> bool:
    return not isinstance(cell, list | tuple) and bool(pd.isna(cell) or not str(cell).strip())
