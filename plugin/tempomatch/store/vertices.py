"""Between nodes and vertices: their names on the way out, and finding them again."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from tempomatch.store.runs import Run
from tempomatch.store.transaction import Transaction
from tempomatch_core.arrays import Array, Int32, Int64, Mask
from tempomatch_core.errors import DatabaseError, InputError, named
from tempomatch_core.model.stream import Stream
from tempomatch_cypher.statements import any_label, statement

BATCH = 50_000
_ENOUGH_FOR_LABELS = 1000
Name = int | str


@dataclass(frozen=True, eq=False)
class StoredPlan:
    """A run as it was when its pairings were read to be kept. It need not exist.

    `pairings` are its `stored_pairings`, in the order of the kept stream.
    """

    name: str
    run: Run | None
    pairings: pd.DataFrame


@dataclass(frozen=True, eq=False, kw_only=True)
class GraphStream(Stream):
    """A stream that was read from a graph.

    `element_ids` has the element id of each vertex, or is None where a query returned ids and
    not nodes. `keys` has the value of its property `key`, or None where it has none.
    `types` and `labels` are those that were read. The first `node_rules` of the vertices' rules
    are properties of their nodes. `plan` is the run whose pairings are kept.
    """

    element_ids: Array | None = field(repr=False)
    keys: Array = field(repr=False)
    key: str
    types: tuple[str, ...]
    labels: tuple[str, ...]
    node_rules: int = field(default=0, repr=False)
    plan: StoredPlan | None = field(default=None, repr=False)

    @property
    def is_keyed(self) -> bool:
        """Whether every vertex can be recognised in a later transaction."""
        kept = self.beside.kept
        is_kept_keyed = not isinstance(kept, GraphStream) or kept.is_keyed
        return is_kept_keyed and all(key is not None for key in self.keys)


@dataclass(frozen=True, eq=False)
class Vertices:
    """Names that tell vertices apart, with the key and the element id of each, if it has one."""

    names: Array
    keys: Array
    elements: Array
    notes: tuple[str, ...] = ()
    is_target: Mask | None = None


def number(
    transaction: Transaction,
    source: Array,
    target: Array,
    key: str | None,
    *,
    bipartite: bool = False,
) -> tuple[Vertices, Int32, Int32]:
    """The vertices of two columns in a file's order, and the columns as indices into them.

    The columns hold Neo4j's ids of nodes, which `key` names, or without `key` the user's own ids.
    If they are `bipartite`, each column has vertices of its own, and the sources come first.
    """
    if bipartite:
        (left, one, _), (right, other, _) = (
            number(transaction, ids, ids[:0], key) for ids in (source, target)
        )
        both = Vertices(
            _array([*left.names.tolist(), *right.names.tolist()]),
            _array([*left.keys.tolist(), *right.keys.tolist()]),
            np.concatenate([left.elements, right.elements]),
            left.notes + right.notes,
            np.arange(len(left.names) + len(right.names)) >= len(left.names),
        )
        return both, one, other + np.int32(len(left.names))
    codes, ids = pd.factorize(np.concatenate([source, target]))
    if key is None:
        found = Vertices(ids, ids, np.full(len(ids), None))
    else:
        found = _look_up(transaction, ids, key)
    names = found.names.tolist()
    order = sorted(range(len(names)), key=lambda i: (isinstance(names[i], str), names[i]))
    ordered = Vertices(found.names[order], found.keys[order], found.elements[order], found.notes)
    one, other = np.split(np.argsort(order).astype(np.int32)[codes], [len(source)])
    return ordered, one, other


def locate(transaction: Transaction, stream: GraphStream, vertices: Array) -> Array:
    """The element ids that these vertices have in this transaction, indexed by vertex.

    Neo4j may give a deleted node's element id to a new node, so each must still have its key.
    """
    used = np.unique(vertices)
    elements = np.empty(len(stream.vertices), dtype=object)
    elements[used] = elements_of(transaction, stream, used)
    if stream.element_ids is None:
        return elements
    used = used[pd.notna(stream.element_ids[used])]
    keys = stream.keys[used].tolist()
    text = statement("read/nodes_by_element", key=statement("read/key"))
    now: dict[str, Name | None] = {}
    for batch in batches(elements[used].tolist()):
        now.update(transaction.run(text, {"elements": batch, "key": stream.key})[0]["nodes"])
    for vertex, key in zip(used, keys, strict=True):
        if elements[vertex] not in now or now[elements[vertex]] != key:
            raise DatabaseError(
                f"The node of the vertex {stream.vertices[vertex]} was deleted or given another "
                f"{stream.key!r} after it was read. Nothing was written. Run the job again."
            )
    return elements


def elements_of(
    transaction: Transaction, stream: GraphStream, vertices: Array | slice = slice(None)
) -> Array:
    """The element id of each of these vertices: as it was read, or else looked up by its key."""
    keys, labels = stream.keys[vertices], stream.labels
    if stream.element_ids is None:
        require_nodes(stream)
        return np.array(_by_key(transaction, stream.key, labels, keys.tolist()), dtype=object)
    elements = stream.element_ids[vertices].copy()
    if (unread := pd.isna(elements)).any():  # Ids that only a table of kept pairings has.
        some = stream.element_ids[pd.notna(stream.element_ids)][:_ENOUGH_FOR_LABELS].tolist()
        rows = transaction.run(statement("read/labels"), {"elements": some})
        labels = labels or tuple(sorted({label for row in rows for label in row["labels"]}))
        elements[unread] = _by_key(transaction, stream.key, labels, keys[unread].tolist())
    return elements


def require_nodes(stream: GraphStream) -> None:
    """Refuse a stream whose vertices cannot be found as nodes."""
    if stream.element_ids is not None:
        return
    if not stream.labels:
        raise InputError(
            "The vertices are ids, and this job needs nodes. Give them as nodes, "
            f"or say with {named('label')} and {named('key')} which nodes have these ids."
        )
    if stream.is_target is not None and (shared := _repeated(stream.keys.tolist())):
        raise InputError(
            f"The id {stream.keys[shared[0]]} is two vertices ({named('bipartite')}), "
            "and this job needs a node for each. Give source and target as nodes."
        )


def unmatched_ids(transaction: Transaction, stream: GraphStream) -> list[str]:
    """A note on the ids of a stream that no node of its labels has as its key."""
    found = _with_keys(transaction, stream.key, stream.labels, stream.keys.tolist())
    if not (lacking := [key for key, elements in found.items() if not elements]):
        return []
    return [
        f"Ids such as {lacking[0]!r} that no {' or '.join(stream.labels)} node has as its "
        f"{stream.key!r}: {len(lacking):,}."
    ]


def _look_up(transaction: Transaction, ids: Int64, key: str) -> Vertices:
    """Name nodes by their key. Label or element id steps in where that does not tell them apart."""
    text = statement("read/nodes", key=statement("read/key"))
    found: dict[int, tuple[str, Name | None]] = {}
    for batch in batches(ids.tolist()):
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


def batches(values: list[Any]) -> Iterator[list[Any]]:
    for first in range(0, len(values), BATCH):
        yield values[first : first + BATCH]


def _with_keys(
    transaction: Transaction, key: str, labels: Sequence[str], ids: list[Name]
) -> dict[Name, list[str]]:
    """The element ids of the nodes that have each id as their `key`."""
    text = statement("read/nodes_by_key", labels=any_label(labels), key=key)
    found: dict[Name, list[str]] = {one: [] for one in ids}
    for batch in batches(list(found)):
        for element, one in transaction.run(text, {"keys": batch})[0]["nodes"]:
            found[one].append(element)
    return found


def _by_key(
    transaction: Transaction, key: str, labels: Sequence[str], ids: list[Name]
) -> list[str]:
    found = _with_keys(transaction, key, labels, ids)
    for one, elements in found.items():
        if len(elements) != 1:
            which = f" with the label {' or '.join(labels)}" if labels else ""
            raise InputError(
                f"A vertex has the id {one!r}, which {len(elements)} nodes{which} have as their "
                f"{key!r}. Exactly one must. "
                f"Check {named('label')} and {named('key')}, or give the nodes themselves."
            )
    return [found[one][0] for one in ids]


def _repeated(names: list[Name]) -> list[int]:
    counts = Counter(names)
    return [i for i, name in enumerate(names) if counts[name] > 1]


def _qualify(
    transaction: Transaction, names: list[Name], elements: list[str], shared: list[int]
) -> None:
    labels = {
        row["element"]: sorted(row["labels"])
        for batch in batches([elements[i] for i in shared])
        for row in transaction.run(statement("read/labels"), {"elements": batch})
    }
    for i in shared:
        names[i] = ":".join([*labels.get(elements[i], ()), str(names[i])])
    for i in _repeated(names):
        names[i] = f"{names[i]}@{elements[i]}"
