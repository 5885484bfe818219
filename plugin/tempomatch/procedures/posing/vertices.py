"""Find the vertices that one table names among those of another."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from tempomatch.store.vertices import GraphStream
from tempomatch_core.arrays import Array, Int32
from tempomatch_core.errors import InputError, named
from tempomatch_core.model.stream import Stream
from tempomatch_core.options.values import as_number

UNKNOWN = -1
_FIRST_FEW = 3


def numbers_in(stream: Stream, ids: Iterable[Any], is_target: bool | None = None) -> Int32:
    """The stream's number for each id, or UNKNOWN. Ids compare as text, which is all a CSV keeps.

    In a bipartite stream, `is_target` says of which kind the ids are.
    """
    known: dict[str, int] = {}
    twice = set()
    for number, name in enumerate(map(id_text, stream.vertices)):
        if stream.is_target is None or is_target in (None, stream.is_target[number]):
            if name in known:
                twice.add(name)
            known.setdefault(name, number)
    names = [id_text(one) for one in ids]
    for name in sorted(twice.intersection(names)) if stream.is_target is not None else ():
        raise InputError(
            f"The id {name} is both a source and a target, which {named('bipartite')} keeps apart, "
            "so a calendar or a rule for it could mean either. Give the two kinds different ids."
        )
    return np.array([known.get(name, UNKNOWN) for name in names], dtype=np.int32)


def numbers_of(stream: Stream, other: Stream) -> Int32:
    """The stream's number for each vertex of `other`, or UNKNOWN."""
    ours, theirs = (getattr(one, "element_ids", None) for one in (stream, other))
    if ours is not None and theirs is not None:  # A node's name depends on those read with it.
        known = {element: number for number, element in enumerate(ours)}
        return np.array([known.get(element, UNKNOWN) for element in theirs], dtype=np.int32)
    if stream.is_target is None or other.is_target is None:
        return numbers_in(stream, other.vertices)
    as_source, as_target = (numbers_in(stream, other.vertices, side) for side in (False, True))
    return np.where(other.is_target, as_target, as_source)


def with_vertices(stream: Stream, other: Stream, which: Array) -> Stream:
    """The stream with these vertices of `other` after its own."""
    names = other.vertices[which]
    more = {"vertices": names}
    if stream.is_target is not None and other.is_target is not None:
        more["is_target"] = other.is_target[which]
    if isinstance(stream, GraphStream):
        more["keys"] = other.keys[which] if isinstance(other, GraphStream) else names
        if stream.element_ids is not None:
            elements = getattr(other, "element_ids", None)
            more["element_ids"] = np.full(len(names), None) if elements is None else elements[which]
    joined: dict[str, Any] = {
        name: _joined(getattr(stream, name), one) for name, one in more.items()
    }
    return replace(stream, **joined)


def id_text(vertex: Any) -> str:
    """An id as text, where 7.0 is 7."""
    return str(as_number(vertex) if isinstance(vertex, float) else vertex)


def first_few(names: Iterable[Any], last: str = " and ") -> str:
    """Such as "a, b, c and 7 more"."""
    listed = [str(name) for name in names]
    if len(listed) > _FIRST_FEW + 1:
        listed[_FIRST_FEW:] = [f"{len(listed) - _FIRST_FEW:,} more"]
    return last.join([", ".join(listed[:-1]), listed[-1]] if len(listed) > 1 else listed)


def _joined(ours: Array, theirs: Array) -> Array:
    same = ours.dtype == theirs.dtype
    return np.concatenate([ours, theirs], dtype=None if same else object)
