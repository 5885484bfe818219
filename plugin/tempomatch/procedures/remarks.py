"""What a user should know about a matching, beyond its size."""

from collections.abc import Iterator

import numpy as np

from tempomatch.procedures.instance import Instance
from tempomatch.procedures.posing.keeping import twins
from tempomatch_core.arrays import Int64, Mask, distinct_rows
from tempomatch_core.errors import named
from tempomatch_core.model.measures import measures


def measures_of(instance: Instance, chosen: Int64) -> dict[str, int]:
    """How many pairings of an earlier plan were kept and moved, and the preference's figures."""
    plan, figures = instance.plan, {}
    if plan is not None:
        figures["kept"] = len(plan.kept)
        if plan.before.end is not None:
            _, unmoved = twins(instance.problem.subset(chosen), plan.movable)
            figures["moved"] = len(plan.movable) - len(np.unique(unmoved))
    return figures | measures(instance.problem, chosen)


def remarks(instance: Instance, chosen: Int64 | slice) -> Iterator[str]:
    """Notes on what is optimal by the rules that were given, but may not be what was meant."""
    problem = instance.problem
    pairings = problem.subset(chosen)
    if instance.whole is not None:
        yield from beyond_note(~instance.whole.cover(pairings))
    if all(rule is None for rule in (problem.rules, problem.request, problem.prefer)):
        repeats = len(pairings) - len(distinct_rows(pairings.source, pairings.target)[0])
        if 2 * repeats > len(pairings):
            yield (
                f"{repeats / len(pairings):.0%} of the pairings repeat a pair. "
                f"{named('max_per_pair')} limits how often the same two meet."
            )


def beyond_note(is_beyond: Mask) -> Iterator[str]:
    """How many of the pairings take time that their pair's intervals do not cover."""
    if count := np.count_nonzero(is_beyond):
        yield (
            f"Pairings that reach beyond their pair's own times: {count:,} of {len(is_beyond):,}. "
            f"An interval links every slot that it touches, unless you give {named('whole_slots')}."
        )
