"""NetworkX graphs, whose edges have their times as attributes."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Protocol, runtime_checkable

import numpy as np

from tempomatch_core.options.files import FileOptions
from tempomatch_loaders.formats.table import Batch, Table, in_groups, shown
from tempomatch_loaders.formats.typed import from_objects
from tempomatch_loaders.layout.vocabulary import PERIODS, TIME_WORDS, words

_SPELLS = "spells"
_SEVERAL = (list, tuple, set, frozenset, range, np.ndarray)


@runtime_checkable
class Network(Protocol):
    """A NetworkX graph of any of the four classes."""

    @property
    def edges(self) -> Any: ...

    def is_multigraph(self) -> bool: ...


def network_table(graph: Network, options: FileOptions) -> Table:
    """A row for each edge, or for each of its times or `spells` if it has a list of them."""
    keyed = {"keys": True} if graph.is_multigraph() else {}
    edges = list(graph.edges(data=True, **keyed))
    keys = list(dict.fromkeys(key for *_, attributes in edges for key in attributes))
    has_spells = _SPELLS in keys and options.time is None
    if has_spells:
        keys = list(dict.fromkeys(["start", "end", *(key for key in keys if key != _SPELLS)]))
    timed = [key for key in keys if _is_time(str(key), options)]
    timed = [key for key in timed if any(isinstance(own.get(key), _SEVERAL) for *_, own in edges)]
    roles = {"source": 0, "target": 1}
    if has_spells:
        roles |= {"time": 2, "end": 3}
    elif len(timed) == 1:
        roles["time"] = 2 + keys.index(timed[0])
    if keyed and "key" not in keys:
        keys.append("key")

    def rows() -> Iterator[tuple[int, list[Any]]]:
        for place, (source, target, *key, attributes) in enumerate(edges):
            for own in _one_time_each(attributes, timed, has_spells):
                cells = {"key": key[0], **own} if key else own
                yield place, [source, target, *map(cells.get, keys)]

    def batches(columns: Sequence[int]) -> Iterator[Batch]:
        for group in in_groups(rows()):
            arrays = [from_objects([cells[at] for _, cells in group]) for at in columns]
            yield Batch(arrays, [place for place, _ in group])

    return Table(
        title="The graph",
        place=lambda at: f"the edge from {shown(edges[at][0])} to {shown(edges[at][1])}",
        names=["source", "target", *(map(str, keys) if edges else ["time"])],
        batches=batches,
        typed=True,
        roles=roles,
    )


def _is_time(name: str, options: FileOptions) -> bool:
    if options.time is not None:
        return name.casefold() == options.time.casefold()
    return any({word, word.removesuffix("s")} & (TIME_WORDS | PERIODS) for word in words(name))


def _one_time_each(
    attributes: Mapping[Any, Any], timed: list[Any], has_spells: bool
) -> list[Mapping[Any, Any]]:
    if has_spells and isinstance(spells := attributes.get(_SPELLS), _SEVERAL) and len(spells):
        return [{**attributes, **_bounds(spell)} for spell in spells]
    lists = [key for key in timed if isinstance(attributes.get(key), _SEVERAL)]
    if len(lists) != 1 or not len(times := attributes[lists[0]]):
        return [attributes]
    return [{**attributes, lists[0]: time} for time in times]


def _bounds(spell: Any) -> dict[str, Any]:
    """What is no pair stays as it is, to be reported as a bad time."""
    start, end = spell if isinstance(spell, list | tuple) and len(spell) == 2 else (spell, spell)
    return {"start": "-Inf" if start is None else start, "end": end}
