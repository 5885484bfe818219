"""The options for rules, calendars and planning again."""

from typing import Literal, Self

from pydantic import model_validator

from tempomatch_core.errors import named
from tempomatch_core.options.declaration import OptionSet, option
from tempomatch_core.options.quotas import Quotas
from tempomatch_core.options.values import Count, Moment, Pause, Table

Preference = Literal["variety", "fair", "compact"]


class _Limits(OptionSet):
    """Rules."""

    max_per_pair: Quotas | None = option(
        None,
        "How often the same two may meet: N in all, or N/LENGTH in any LENGTH, as in 1 or 1/90d. "
        "Several may be given.",
        metavar="QUOTA",
        repeats=True,
    )
    max_per_vertex: Quotas | None = option(
        None,
        "How many pairings a vertex may have: N in all, or N/LENGTH. Several may be given.",
        metavar="QUOTA",
        repeats=True,
    )
    max_at_once: Count | None = option(
        None, "How many pairings may be in progress at once: tables, rooms, courts.", metavar="N"
    )
    capacity: Count | None = option(
        None, "How many pairings may hold one vertex at once. Default: 1.", metavar="N"
    )
    rest: Pause | None = option(
        None, "How long a vertex stays held after a pairing ends. Default: 0.", metavar="LENGTH"
    )
    vertex_rules: Table | None = option(
        None,
        "A table of id and any of capacity, rest and max, for vertices with rules of their own.",
        metavar="FILE",
    )
    keep_direction: bool | None = option(
        None,
        "Let pairings point as their rows do. "
        "Default: only with requests, calendars or bipartite ids.",
    )
    prefer: Preference | None = option(
        None,
        "Choose among equally good matchings: variety (the most different pairs), "
        "fair (nobody left out, even shares) or compact (the fewest breaks).",
        metavar="MEASURE",
    )


class _Calendars(OptionSet):
    """Calendars."""

    whole_slots: bool = option(
        False, "Link a pair only in the slots that its intervals cover whole."
    )
    availability: Table | None = option(
        None,
        "When each vertex is free: a table of id, start and end. "
        "For a graph, a query that returns vertex, start and end.",
        metavar="FILE",
    )
    busy: Table | None = option(
        None, "When each vertex is not free, in the form of availability.", metavar="FILE"
    )


class _Plan(OptionSet):
    """Planning again."""

    keep: Table | None = option(
        None,
        "Pairings that stay as they are, and count against every rule.",
        metavar="FILE",
        may_be_empty=True,
    )
    keep_run: str | None = option(
        None, "A stored run whose pairings stay as they are.", metavar="RUN", min_length=1
    )
    keep_before: Moment | None = option(
        None,
        "Keep only the pairings that start before this time, and add none there. "
        "Of the others, as few as possible move.",
        metavar="TIME",
    )

    @model_validator(mode="after")
    def _one_plan(self) -> Self:
        if self.keep is not None and self.keep_run is not None:
            raise ValueError(f"Give {named('keep')} or {named('keep_run')}, not both.")
        if self.keep_before is not None and self.keep is None and self.keep_run is None:
            raise ValueError(
                f"{named('keep_before')} says which pairings of a plan stay. "
                f"Give the plan too, with {named('keep')} or {named('keep_run')}."
            )
        return self


class RuleOptions(_Plan, _Calendars, _Limits):
    """All that a job can be told about its matching, beyond gamma and delta."""


LIMITS = tuple(name for name in _Limits.model_fields if name not in ("keep_direction", "prefer"))
TABLES = ("vertex_rules", "availability", "busy", "keep")
