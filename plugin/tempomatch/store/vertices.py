"""Between nodes and vertices: their names on the way out, and finding them again."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from tempomatch.store.transaction import Transaction
from tempomatch_core.arrays import Array, Int32, Int64
from tempomatch_core.errors import DatabaseError, InputError, named
from tempomatch_core.model.stream import Stream
from tempomatch_cypher.statements import any_label, statement

BATCH = 50_000
Name = int | str


@dataclass(frozen=True, eq=False, kw_only=True)
class GraphStream(Stream):
    """A stream that was read from a graph.

    `element_ids` has the element id of each vertex, or is None where a query returned ids and
    not nodes. `keys` has the value of its property `key`, or None where it has none.
    `types` and `labels` are those that were read.
    """

    element_ids: Array | None = field(repr=False)
    keys: Array = field(repr=False)
    key: str
    types: tuple[str, ...]
    labels: tuple[str, ...]

    @property
    def is_keyed(self) -> bool:
        """Whether every vertex can be recognised in a later transaction."""
        return all(key is not None for key in self.keys)


@dataclass(frozen=True, eq=False)
class Vertices:
    """Names that tell vertices apart, with the key and the element id of each, if it has one."""

    names: Array
    keys: Array
    elements: Array
    notes: tuple[str, ...] = ()


def number(
    transaction: Transaction, source: Array, target: Array, key: str | None
) -> tuple[Vertices, Int32, Int32]:
    """The vertices of two columns in a file's order, and the columns as indices into them.

    The columns hold Neo4j's ids of nodes, which `key` names, or without `key` the user's own ids.
    """
    codes, ids = pd.factorize(np.concatenate([source, target]))
    if key is None:
        found = Vertices(ids, ids, np.full(len(ids), None))
    else:
        found = _look_up(transaction, ids, key)
    names = found.names.tolist()
    order = sorted(range(len(names)), key=lambda i: (isinstance(names[i], str), names[i]))
    ordered = Vertices(found.names[order], found.keys[order], found.elements[order], found.notes)
    one, other = np.split(np.argsort(order).astype(np.int32)[codes], 2)
    return ordered, one, other


def locate(transaction: Transaction, stream: GraphStream, vertices: Array) -> Array:
    """The element ids that these vertices have in this transaction, indexed by vertex.

    Neo4j may give a deleted node's element id to a new node, so each must still have its key.
    """
    used = np.unique(vertices)
    keys = stream.keys[used].tolist()
    elements = np.empty(len(stream.vertices), dtype=object)
    if stream.element_ids is None:
        elements[used] = _by_key(transaction, stream, keys)
        return elements
    elements[used] = stream.element_ids[used]
    text = statement("read/nodes_by_element", key=statement("read/key"))
    now: dict[str, Name | None] = {}
    for batch in _batches(elements[used].tolist()):
        now.update(transaction.run(text, {"elements": batch, "key": stream.key})[0]["nodes"])
    for vertex, key in zip(used, keys, strict=True):
        if elements[vertex] not in now or now[elements[vertex]] != key:
            raise DatabaseError(
                f"The node of the vertex {stream.vertices[vertex]} was deleted or given another "
                f"{stream.key!r} after it was read. Nothing was written. Run the job again."
            )
    return elements


def require_nodes(stream: GraphStream) -> None:
    """Refuse a stream whose vertices cannot be found as nodes."""
    if stream.element_ids is None and not stream.labels:
        raise InputError(
            "The query returns ids, and this job needs nodes. Return source and target as nodes, "
            f"or say with {named('label')} and {named('key')} which nodes have these ids."
        )


def _look_up(transaction: Transaction, ids: Int64, key: str) -> Vertices:
    """Name nodes by their key. Label or element id steps in where that does not tell them apart."""
    text = statement("read/nodes", key=statement("read/key"))
    found: dict[int, tuple[str, Name | None]] = {}
    for batch in _batches(ids.tolist()):
        (row,) = transaction.run(text, {"ids": batch, "key": key})
        found.update(zip(row["id"], zip(row["element"], row["key"], strict=True), strict=True))
    if len(found) < len(ids):
        raise DatabaseError("A node was deleted while the graph was being read. Try again.")
    elements = [found[node][0] for node in ids.tolist()]
    keys = [found[node][1] for node in ids.tolist()]
    names = [element if key is None else key for element, key in zip(elements, keys, strict=True)]
    notes = []
    if missing := keys.count(None):
        notes.append(
            f"Vertices with no {key!r} ({named('key')}) are named by element id: {missing:,}."
        )
    if shared := _repeated(names):
        _qualify(transaction, names, elements, shared)
        notes.append(
            f"Vertices that share their {key!r} stay apart, "
            f"under names such as {names[shared[0]]}: {len(shared):,}."
        )
    return Vertices(_array(names), _array(keys), np.array(elements, dtype=object), (*notes,))


def _array(names: Sequence[Name | None]) -> Array:
    integers = all(isinstance(name, int) for name in names)
    return np.array(names, dtype=np.int64 if integers else object)


def _batches(values: list[Any]) -> Iterator[list[Any]]:
    for first in range(0, len(values), BATCH):
        yield values[first : first + BATCH]


def _by_key(transaction: Transaction, stream: GraphStream, keys: list[Name]) -> list[str]:
    require_nodes(stream)
    text = statement("read/nodes_by_key", labels=any_label(stream.labels), key=stream.key)
    found: dict[Name, list[str]] = {key: [] for key in keys}
    for batch in _batches(keys):
        for element, key in transaction.run(text, {"keys": batch})[0]["nodes"]:
            found[key].append(element)
    for key, elements in found.items():
        if len(elements) != 1:
            raise InputError(
                f"The query returns the id {key!r}, which {len(elements)} nodes with the label "
                f"{' or '.join(stream.labels)} have as their {stream.key!r}. Exactly one must. "
                f"Check {named('label')} and {named('key')}, or return the nodes themselves."
            )
    return [element for (element,) in found.values()]


def _repeated(names: list[Name]) -> list[int]:
    counts = Counter(names)
    return [i for i, name in enumerate(names) if counts[name] > 1]


def _qualify(
    transaction: Transaction, names: list[Name], elements: list[str], shared: list[int]
) -> None:
    labels = {
        row["element"]: sorted(row["labels"])
        for batch in _batches([elements[i] for i in shared])
        for row in transaction.run(statement("read/labels"), {"elements": batch})
    }
    for i in shared:
        names[i] = ":".join([*labels.get(elements[i], ()), str(names[i])])
    for i in _repeated(names):
        names[i] = f"{names[i]}@{elements[i]}"
