"""From a stream and options to a problem, and from candidates back to the user's terms."""

from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from tempomatch.procedures.posing.breaches import breach_text
from tempomatch.procedures.posing.keeping import Plan, around, plan_of
from tempomatch.procedures.posing.notes import empty_hint, worthless_note
from tempomatch.procedures.posing.requests import shows_requests
from tempomatch.procedures.posing.rules import rules_of, simplified, slot_counts
from tempomatch.procedures.posing.slots import Slotted, slotted
from tempomatch_core.arrays import Array, Float64
from tempomatch_core.errors import InputError
from tempomatch_core.model.candidates import candidates, longest_run, offered
from tempomatch_core.model.listing import Listing
from tempomatch_core.model.problem import Problem
from tempomatch_core.model.stream import Stream
from tempomatch_core.model.verifier import first_breach
from tempomatch_core.model.weights import weighed
from tempomatch_core.options import ModelOptions, Options, SolverOptions
from tempomatch_core.options.rules import TABLES
from tempomatch_core.options.values import as_text_or_number
from tempomatch_loaders.tidy import column_of, times_of

_EXACT_FLOAT = 2**53


@dataclass(frozen=True, eq=False)
class Instance(Slotted):
    """A slotted stream and its candidates, with the earlier plan that they are to complete."""

    problem: Problem
    _: KW_ONLY
    plan: Plan | None = None

    def listing(self, which: Array | slice = slice(None)) -> Listing:
        """Some of the candidates."""
        some, grid = self.problem.subset(which), self.grid
        flipped = False if some.flipped is None else some.flipped
        end = (
            grid.ticks(some.start, some.gamma)
            if some.length is None
            else grid.ticks(some.start + some.length)
        )
        return Listing(
            np.where(flipped, some.target, some.source),
            np.where(flipped, some.source, some.target),
            grid.ticks(some.start),
            end,
            some.start,
            self._shown_weights(some.weight),
            self._shown_requests(some),
        )

    def answer(self, chosen: Array) -> Listing:
        """These candidates and the kept pairings, in time order."""
        listing = self.listing(chosen)
        if self.plan is None:
            return listing
        kept, shown = self.plan.kept, self.plan.shown
        request = self._shown_requests(kept)
        if request is not None and shown.request is not None:
            request = np.where(pd.isna(shown.request), request, shown.request)
        shown = replace(shown, weight=self._shown_weights(kept.weight), request=request)
        return listing.with_kept(shown)

    def frame(self, which: Listing | Array | slice = slice(None)) -> pd.DataFrame:
        """Candidates or pairings in the user's ids and times."""
        rows = which if isinstance(which, Listing) else self.listing(which)
        columns = {
            "source": self.stream.vertices[rows.source],
            "target": self.stream.vertices[rows.target],
            "start": times_of(rows.start, self.grid.clock),
            "end": times_of(rows.end, self.grid.clock),
            "slot": rows.slot,
            "weight": rows.weight,
            "request": None if rows.request is None else column_of(rows.request),
        }
        return pd.DataFrame({name: one for name, one in columns.items() if one is not None})

    def parameters(self, options: ModelOptions) -> dict[str, Any]:
        """The model's options with their defaults filled in, as values that JSON can hold.

        Of the tables, only those that are queries are here.
        """
        names = {*ModelOptions.model_fields, "weight"} - {"whole_slots", *TABLES}
        names |= {*options.given("whole_slots")}
        names |= {name for name in TABLES if isinstance(getattr(options, name), str)}
        given = options.model_dump(mode="json", include=names, exclude_none=True)
        own_lengths = self.problem.length is not None
        gamma, delta = slot_counts(self.grid, options, own_lengths=own_lengths)
        resolution = as_text_or_number(self.grid.resolution)
        return (
            given
            | ({} if own_lengths else {"gamma": gamma})
            | {"delta": delta, "resolution": resolution}
        )

    @cached_property
    def has_whole_weights(self) -> bool:
        """Whether weights are shown as integers."""
        weights = self.problem.with_kept().weight
        return weights is None or are_whole(weights)

    def _shown_weights(self, weights: Float64 | None) -> Array | None:
        return (
            weights.astype(np.int64) if weights is not None and self.has_whole_weights else weights
        )

    def _shown_requests(self, some: Problem) -> Array | None:
        if self.stream.request is None or some.request is None or not shows_requests(self.stream):
            return None
        return self.stream.request.decoded(some.request)


def parameters_of(instance: Instance, options: Options) -> dict[str, Any]:
    """The options that define a problem and its search."""
    names = set(SolverOptions.model_fields)
    search = options.model_dump(mode="json", include=names, exclude_defaults=True)
    return instance.parameters(options) | search


def with_candidates(slots: Slotted, options: ModelOptions) -> Instance:
    """Find the candidates of a slotted stream, and pose the rules on them."""
    stream, grid, notes = slots.stream, slots.grid, list(slots.notes)
    gamma, delta = slot_counts(grid, options, own_lengths=stream.length is not None)
    rules = rules_of(stream, grid, options)
    if slots.rows is None:
        problem = candidates(slots.edges, gamma, delta)
    elif stream.length is None:
        problem = weighed(candidates(slots.edges, gamma, delta), slots.rows)
    else:
        problem = offered(slots.rows, len(stream.vertices), delta)
    if not len(problem):
        notes.append(empty_hint(stream, grid, longest_run(slots.edges), gamma))
    problem = replace(problem, positions=slots.positions, rules=rules, prefer=options.prefer)
    if (plan := plan_of(slots, problem, options)) is not None:
        problem = around(problem, plan, grid)
        if breach := first_breach(plan.kept):
            fault = breach_text(breach, plan.kept, stream, grid)
            notes.append(f"The kept pairings break a rule among themselves, and stay. {fault}")
    if problem.weight is not None:
        require_summable(problem.weight)
        notes += worthless_note(int(np.count_nonzero(problem.weight <= 0)))
    parts: dict[str, Any] = vars(slots) | {"notes": tuple(notes), "rows": None}
    return Instance(**parts, problem=simplified(problem), plan=plan)


def build(stream: Stream, options: ModelOptions) -> Instance:
    """The problem that the options pose on a stream that has been `completed`."""
    return with_candidates(slotted(stream, options), options)


def are_whole(weights: Float64) -> bool:
    """Whether every sum of these weights is an integer that a float holds exactly."""
    return not ((weights % 1).any() or np.abs(weights).sum() >= _EXACT_FLOAT)


def require_summable(weights: Float64) -> None:
    """Refuse weights of which some sum would overflow."""
    with np.errstate(over="ignore"):
        if not np.isfinite(np.abs(weights).sum()):
            raise InputError("The weights add up to more than a float can hold. Scale them down.")
