"""The relationship types of a graph, and which of their properties could be the time."""

import re
from dataclasses import dataclass

from tempomatch.store import catalog
from tempomatch.store.runs import owned_types
from tempomatch.store.transaction import Graph, Transaction
from tempomatch_core.errors import named
from tempomatch_core.options import GraphOptions
from tempomatch_core.time.kinds import TimeKind
from tempomatch_cypher.schema import is_indexed
from tempomatch_cypher.statements import statement
from tempomatch_loaders.graph.relationship_types import extremes
from tempomatch_loaders.graph.times import kind_of

_TIME_NAME = re.compile(r"time|date|start|since|when|day|year|^ts?$|(^|_)(at|on)$|(?-i:At$)", re.I)
_END_NAME = re.compile(r"end|until|stop|finish", re.I)


@dataclass(frozen=True)
class TypeOverview:
    """`time` is the likeliest time property, and `indexed` says whether an index serves it."""

    name: str
    size: int
    labels: list[str]
    time: str | None
    other_times: list[str]
    indexed: bool | None
    notes: tuple[str, ...]


def overview(graph: Graph, options: GraphOptions) -> list[TypeOverview]:
    """The types that the options name, or else all that are not those of runs."""
    with graph.begin() as transaction:
        if options.relationship_type is None:
            owned = owned_types(transaction)
            names = [name for name in catalog.relationship_types(transaction) if name not in owned]
            if not names:
                return []
            options = options.model_copy(update={"relationship_type": names})
        layouts = catalog.layouts(transaction, options)
        return [_overview(transaction, layout, options) for layout in layouts]


def _overview(
    transaction: Transaction, layout: catalog.Layout, options: GraphOptions
) -> TypeOverview:
    found = catalog.sample(transaction, layout.type)
    times = _possible_times(found)
    time = layout.time if options.time_property or layout.time in times else next(iter(times), None)
    others = [name for name in times if name not in (time, layout.end)]
    if time is None:
        notes = [f"No property looks like a time. If the time is on a node, use {named('query')}."]
        indexed = None
    else:
        indexed = is_indexed(transaction, layout.type, time)
        ends = extremes(transaction, layout.type, time, layout.labels, indexed=indexed)
        seekable = ends is not None and ends.kind is not None
        indexed = indexed and seekable
        notes = [] if indexed or ends is None else [_index_advice(layout.type, time, seekable)]
    return TypeOverview(layout.type, layout.size, found.labels, time, others, indexed, (*notes,))


def _possible_times(found: catalog.Sample) -> list[str]:
    """Likeliest first: by name, and then dates and date-times before numbers."""
    ranked = []
    for name, types in found.properties.items():
        kinds = {kind_of(re.sub(r"^LIST<|>$", "", each)) for each in types} - {None}
        if name in found.iso_text:
            kinds.add(TimeKind.DATE)
        if kinds:
            is_end, is_time = bool(_END_NAME.search(name)), bool(_TIME_NAME.search(name))
            is_number = kinds == {TimeKind.NUMBER}
            ranked.append((is_number and not is_time, is_end, is_number, not is_time, name))
    return [name for *_, name in sorted(ranked)]


def _index_advice(name: str, time: str, seekable: bool) -> str:
    if not seekable:
        return "No index can serve times that are text, lists or of mixed kinds."
    create = statement("indexes/range", type=name, property=time)
    return f"Every window scans all of it. This index would serve: {create}"
