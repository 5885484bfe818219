"""Why a vertex has no pairing, or a request is not met."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from tempomatch.procedures.instance import Instance
from tempomatch.procedures.posing.vertices import first_few
from tempomatch_core.arrays import Array, Int64
from tempomatch_core.errors import named
from tempomatch_core.model.blocking import NOTHING, blocks
from tempomatch_core.model.problem import NO_REQUEST

_WORTHLESS = -2
# What is full, and of whom. A rule that is an option is named after it.
_FULL = {
    "capacity": "{} already booked",
    "request": "the request is already met",
    "max_per_pair": "the pair has met as often as it may",
    "pair": "the pair is already together",
    "max_per_vertex": "{} at the most pairings allowed",
    "max_at_once": "the room is full",
}


def unpaired(instance: Instance, chosen: Int64) -> pd.DataFrame:
    """A row for each vertex without a pairing. A bipartite stream adds on which `side` it is."""
    problem, stream = instance.problem, instance.stream
    pairings = problem.subset(chosen).with_kept()
    lonely = np.setdiff1d(np.arange(problem.vertex_count), [pairings.source, pairings.target])
    ends = np.concatenate([problem.source, problem.target])
    members = [found % max(len(problem), 1) for found in _members(ends, lonely)]
    columns = {"vertex": stream.vertices[lonely]}
    if stream.is_target is not None:
        columns["side"] = np.where(stream.is_target[lonely], "target", "source")
    linked = instance.edges.linked()[lonely]
    return pd.DataFrame(columns | _explained(instance, chosen, members, linked))


def unmet(instance: Instance, chosen: Int64) -> pd.DataFrame:
    """A row for each request in the window without a pairing, with the pair of its first row."""
    problem, stream = instance.problem, instance.stream
    met = problem.subset(chosen).with_kept().request
    if stream.request is None or problem.request is None or met is None:
        return pd.DataFrame(columns=["request", "source", "target", "candidates", "reason"])
    asked, first_row = np.unique(stream.request.codes, return_index=True)
    is_open = ~np.isin(asked, [NO_REQUEST, *met])
    asked, first_row = asked[is_open], first_row[is_open]
    is_wish = pd.isna(stream.request.values)
    values = np.where(is_wish, np.cumsum(is_wish), stream.request.values)
    columns = {
        "request": pd.Series(values[asked]).infer_objects(),
        "source": stream.vertices[stream.source[first_row]],
        "target": stream.vertices[stream.target[first_row]],
    }
    linked = np.isin(asked, [] if instance.edges.request is None else instance.edges.request)
    return pd.DataFrame(
        columns | _explained(instance, chosen, _members(problem.request, asked), linked)
    )


def _members(owner: Array, wanted: Array) -> list[Int64]:
    """For each of the `wanted` owners, the indices at which it is the owner."""
    order = np.argsort(owner, kind="stable")
    first, stop = (np.searchsorted(owner[order], wanted, side) for side in ("left", "right"))
    return [order[begin:end] for begin, end in zip(first, stop, strict=True)]


def _explained(
    instance: Instance, chosen: Int64, members: list[Int64], linked: Array
) -> dict[str, Array]:
    """The columns `candidates` and `reason`, for groups of candidates of which none was taken."""
    reasons = _Reasons(instance, chosen)
    texts = [
        reasons.of(some) if len(some) else reasons.of_none(has_edges)
        for some, has_edges in zip(members, linked, strict=True)
    ]
    return {
        "candidates": np.array([*map(len, members)], np.int64),
        "reason": np.array(texts, object),
    }


class _Reasons:
    """Puts into words what blocks the candidates of one instance."""

    def __init__(self, instance: Instance, chosen: Int64) -> None:
        self._instance, problem = instance, instance.problem
        self._blocks, self._pairings = blocks(problem, chosen), problem.with_kept()
        self._cause = self._blocks.rule.copy()
        if problem.weight is not None:
            self._cause[problem.weight <= 0] = _WORTHLESS

    def of_none(self, is_linked: bool) -> str:
        """Why there is no candidate."""
        plan = self._instance.plan
        if not is_linked:
            return "There is no common free time."
        if plan is not None and plan.before.end is not None:
            return (
                f"There is no common free time that is long enough, from {named('keep_before')} on."
            )
        return "There is no common free time that is long enough."

    def of(self, candidates: Int64) -> str:
        """Why none of these was taken, beginning with the commonest cause."""
        causes, counts = np.unique(self._cause[candidates], return_counts=True)
        return " ".join(self._sentences(candidates, causes[np.argsort(-counts, kind="stable")]))

    def _sentences(self, candidates: Int64, causes: Int64) -> Iterator[str]:
        for cause in causes:
            some = candidates[self._cause[candidates] == cause]
            share = f"For {len(some):,} of {len(candidates):,} candidates"
            if len(causes) == 1:
                share = "For every candidate" if len(some) > 1 else "For the one candidate"
            yield f"{share}, {self._words(cause, some)}."

    def _words(self, cause: int, some: Int64) -> str:
        if cause == _WORTHLESS:
            return "the weight is 0 or less"
        if cause == NOTHING:
            return "there is room, but the search stopped without taking it"
        names, rule = self._instance.stream.vertices, self._blocks.rules[cause]
        option = "" if rule == "pair" else f" ({named(rule)})"
        full, blocking = (
            np.unique(self._blocks.resource[some]),
            np.unique(self._blocks.pairing[some]),
        )
        who = ""
        if "{}" in _FULL[rule]:
            who = f"{first_few(names[full], ' or ')} is"
        pairings = self._pairings.subset(blocking[blocking != NOTHING])
        if not len(pairings):
            return f"{who} allowed no pairing{option}" if who else f"no pairing is allowed{option}"
        flipped = False if pairings.flipped is None else pairings.flipped
        source = np.where(flipped, pairings.target, pairings.source)
        target = np.where(flipped, pairings.source, pairings.target)
        pairs = dict.fromkeys(
            f"{one} with {other}" for one, other in zip(names[source], names[target], strict=True)
        )
        return f"{_FULL[rule].format(who)}{option}: {first_few(pairs, ', ')}"
