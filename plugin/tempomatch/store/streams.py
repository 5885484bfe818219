"""From the rows that were read to a stream with numbered vertices."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from tempomatch.store import catalog, vertices
from tempomatch.store.rows import Haul, Rows
from tempomatch.store.transaction import Transaction
from tempomatch.store.vertices import GraphStream, Vertices
from tempomatch_core.arrays import Array, Int32
from tempomatch_core.errors import InputError, named
from tempomatch_core.model.stream import Coded, magnitude_of
from tempomatch_core.options import Options
from tempomatch_core.options.values import as_slot_count
from tempomatch_core.time.kinds import TimeKind


@dataclass(frozen=True, kw_only=True)
class Origin:
    """What the ends of some rows are: nodes that `key` names, or the user's own ids.

    In `visits` only the source is a vertex, and the target is its place.
    """

    key: str
    labels: tuple[str, ...] = ()
    types: tuple[str, ...] = ()
    are_nodes: bool = True
    visits: bool = False
    bipartite: bool = False


def stream_of_haul(
    transaction: Transaction, haul: Haul, kind: TimeKind | None, origin: Origin, options: Options
) -> GraphStream:
    """Check what was read, and name its vertices."""
    rows = haul.rows(transaction, kind, skip=options.skip_bad_rows)
    found, source, target = _numbered(transaction, rows, origin)
    if options.key and len(found.keys) and all(key is None for key in found.keys):
        raise InputError(
            f"No vertex has the property {options.key!r}. "
            f"{catalog.node_properties(transaction, found.elements.tolist())} "
            f"Name one with {named('key')}."
        )
    notes = [*haul.notes, *found.notes]
    if rows.timeless is not None:
        notes.append(f"Rows without a time, which are read as wishes: {rows.timeless.sum():,}.")
    return GraphStream(
        found.names,
        source,
        target,
        rows.time,
        rows.kind,
        max(haul.magnitude, magnitude_of(rows.time)),
        # Visits have ends even where there is no row.
        rows.time if origin.visits and rows.end is None else rows.end,
        tuple(notes),
        weight=rows.weight,
        request=None if rows.request is None else coded(rows.request),
        length=None if rows.length is None else _lengths(coded(rows.length)),
        visited=coded(rows.target) if origin.visits else None,
        timeless=rows.timeless,
        is_target=found.is_target,
        zone=haul.zone,
        element_ids=found.elements if origin.are_nodes else None,
        keys=found.keys,
        key=origin.key,
        types=origin.types,
        labels=origin.labels,
    )


def coded(column: Array) -> Coded:
    """A column of ids, of which some may be None."""
    codes, values = pd.factorize(column, sort=True)
    return Coded(codes.astype(np.int32), values)


def _numbered(
    transaction: Transaction, rows: Rows, origin: Origin
) -> tuple[Vertices, Int32, Int32]:
    key = origin.key if origin.are_nodes else None
    if origin.visits:
        return vertices.number(transaction, rows.source, rows.source, key)
    if (
        origin.bipartite
        and origin.are_nodes
        and len(both := np.intersect1d(rows.source, rows.target))
    ):
        found, *_ = vertices.number(transaction, both[:1], both[:1], key)
        raise InputError(
            f"{named('bipartite')} keeps sources and targets apart, but nodes such as "
            f"{found.names[0]} are both: {len(both):,}. A node is one vertex, so turn it off."
        )
    return vertices.number(transaction, rows.source, rows.target, key, bipartite=origin.bipartite)


def _lengths(texts: Coded) -> Coded:
    return Coded(texts.codes, np.array([*map(as_slot_count, texts.values)], dtype=object))
