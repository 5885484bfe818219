"""Pairings as they travel between the workers and the caller."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tempomatch.cluster.plan import Span
from tempomatch_core.arrays import Array, Int32, Mask, distinct_rows
from tempomatch_core.model.problem import Problem

_ENDS_AND_START = ("source", "target", "start")


@dataclass(frozen=True, eq=False)
class Matching(Problem):
    """Pairings. `beyond` marks those that take time which their pair's intervals do not cover."""

    beyond: Mask | None = None

    @classmethod
    def of(cls, problem: Problem, beyond: Mask | None = None) -> "Matching":
        return cls(**vars(replace(problem, kept=None)), beyond=beyond)

    @property
    def columns(self) -> dict[str, Any]:
        """All that it has a value of for each pairing."""
        return {name: one for name, one in vars(self).items() if isinstance(one, np.ndarray)}

    def subset(self, which: Array | slice) -> "Matching":
        return replace(self, **{name: one[which] for name, one in self.columns.items()})

    def during(self, span: Span) -> "Matching":
        """The pairings that start in these slots."""
        return self.subset(span.among(self.start))

    def in_order(self) -> "Matching":
        """Sorted as the candidates of a problem are."""
        if self.columns.keys() != set(_ENDS_AND_START):
            return self.subset(np.lexsort((self.lengths, self.target, self.source, self.start)))
        start, source, target = distinct_rows(self.start, self.source, self.target)
        return replace(self, source=source, target=target, start=start)

    def renumbered(self, vertex: Int32, like: Problem) -> "Matching":
        """With `vertex[v]` for each v, among the vertices of `like` and under its rules."""
        one, other = vertex[self.source], vertex[self.target]
        return replace(
            self,
            source=np.minimum(one, other),
            target=np.maximum(one, other),
            flipped=None if self.flipped is None else self.flipped ^ (one > other),
            vertex_count=like.vertex_count,
            delta=like.delta,
            rules=like.rules,
        ).in_order()

    def as_kept(self) -> Problem:
        """In the form of `Problem.kept`."""
        return replace(self, length=self.lengths.copy())


@dataclass(frozen=True, eq=False)
class Pairings:
    """Pairings whose vertices index `ids`, the source's own names for them."""

    ids: Array
    chosen: Matching


def concatenated(parts: Iterable[Matching]) -> Matching:
    """One after the other. Where some mark pairings as `beyond`, the others have none such."""
    parts = list(parts)
    if any(part.beyond is not None for part in parts):
        parts = [
            replace(part, beyond=np.zeros(len(part), np.bool_)) if part.beyond is None else part
            for part in parts
        ]
    columns: dict[str, Any] = {
        name: np.concatenate([getattr(part, name) for part in parts]) for name in parts[0].columns
    }
    return replace(parts[0], **columns)
