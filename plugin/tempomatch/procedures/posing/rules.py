"""From the options and the vertices' own rules to lengths and rules in slots."""

from dataclasses import replace

import numpy as np

from tempomatch_core.errors import InputError, named
from tempomatch_core.model.problem import Problem
from tempomatch_core.model.rules import ENDLESS, Quota, Rules, VertexQuota
from tempomatch_core.model.stream import Stream
from tempomatch_core.options import ModelOptions, SweepOptions
from tempomatch_core.options.declaration import OptionSet
from tempomatch_core.options.quotas import WrittenQuota
from tempomatch_core.time.grid import Grid

# With these, the rows may have lengths of their own.
_MAY_BRING_LENGTHS = ("length", "length_property", "relationship_type", "query", "rows")
_BEYOND_THE_PAPERS = (
    *("weight", "request", "length", "max_per_pair", "max_per_vertex", "max_at_once"),
    *("vertex_rules", "keep", "keep_run", "prefer"),
    *(f"{name}_property" for name in ("weight", "request", "length", "capacity", "rest", "max")),
)


def require_model(options: ModelOptions | SweepOptions, data: object = None) -> None:
    """Refuse options that can name no problem, before any data is read. `data` may be a stream."""
    if isinstance(data, Stream) and data.length is not None:
        return
    if not options.given("gamma", "delta", *_MAY_BRING_LENGTHS):
        raise _no_model()


def slot_counts(grid: Grid, options: ModelOptions, *, own_lengths: bool = False) -> tuple[int, int]:
    """Gamma and delta in slots, each with its default. With `own_lengths`, gamma is 1."""
    if own_lengths and options.gamma is not None:
        raise InputError(f"Each row has a length of its own, so leave out {named('gamma')}.")
    if not own_lengths and not options.given("gamma", "delta"):
        raise _no_model()
    gamma = grid.slot_count("gamma", options.gamma or 1)
    delta = grid.slot_count("delta", options.delta or gamma)
    if delta < gamma:
        raise InputError(
            f"delta ({delta} slots) must be at least gamma ({gamma} slots): "
            "a vertex cannot start again while it is still at work."
        )
    return gamma, delta


def rules_of(stream: Stream, grid: Grid, options: ModelOptions) -> Rules | None:
    """The rules, or None if the papers' one rule is all. A later rule of one vertex prevails."""
    own = stream.beside.vertex_rules or ()
    if not own and not options.given(
        "capacity", "rest", "max_per_pair", "max_per_vertex", "max_at_once"
    ):
        return None
    count = len(stream.vertices)
    capacity = np.full(count, 1 if options.capacity is None else options.capacity)
    rest = np.full(count, grid.slot_count(named("rest"), options.rest or 0))
    shared = _quotas("max_per_vertex", options.max_per_vertex or (), grid)
    quotas = {}
    for rule in own:
        vertex, name = int(rule.id), stream.vertices[int(rule.id)]
        if rule.capacity is not None:
            capacity[vertex] = rule.capacity
        if rule.rest is not None:
            rest[vertex] = grid.slot_count(f"The rest of {name}", rule.rest)
        if rule.quotas is not None:
            quotas[vertex] = _quotas("vertex_rules", rule.quotas, grid)
    # One layer for each vertex's first quota, one for its second, and so on.
    layers = np.full((max(map(len, [shared, *quotas.values()])), 2, count), ENDLESS)
    assigned: list[tuple[int | slice, tuple[Quota, ...]]] = [(slice(None), shared), *quotas.items()]
    for vertices, some in assigned:
        layers[:, :, vertices] = ENDLESS
        for layer, (most, window) in zip(layers, some, strict=False):
            layer[0, vertices], layer[1, vertices] = most, window
    per_pair = _quotas("max_per_pair", options.max_per_pair or (), grid)
    per_vertex = tuple(VertexQuota(*layer) for layer in layers)
    return Rules(capacity, rest, per_vertex, per_pair, options.max_at_once)


def simplified(problem: Problem) -> Problem:
    """The plain problem, where the rules come to no more than a longer delta."""
    rules = problem.rules
    if rules is None or rules.per_pair or rules.per_vertex or rules.at_once is not None:
        return problem
    if (rules.capacity != 1).any() or len(rests := np.unique(rules.rest)) > 1:
        return problem
    if not (rest := int(rests.max(initial=0))):
        return replace(problem, rules=None)
    if problem.length is not None or problem.kept is not None:
        return problem
    return replace(
        problem, rules=None, delta=max(problem.delta, min(problem.gamma + rest, ENDLESS))
    )


def require_plain(what: str, options: OptionSet, problem: Problem | None = None) -> None:
    """Refuse all that `what` cannot honour: first by the options, and then by their problem."""
    names = [named(name) for name in options.given(*_BEYOND_THE_PAPERS)]
    names += [named("capacity")] if getattr(options, "capacity", None) not in (None, 1) else []
    if not names and problem is not None and not problem.is_plain:
        carried = [
            name for name in ("weight", "length", "request") if getattr(problem, name) is not None
        ]
        names = [f"the rows' {name}s" for name in carried] or ["the vertices' rules"]
    if names:
        raise InputError(
            f"{what} is for the papers' problem, and cannot honour {' or '.join(names)}. "
            "The algorithms auto, greedy and milp take weights and every rule."
        )


def _quotas(option: str, written: tuple[WrittenQuota, ...], grid: Grid) -> tuple[Quota, ...]:
    return tuple(
        Quota(one.most, grid.slot_count(f"The length in {named(option)}", one.length or ENDLESS))
        for one in written
    )


def _no_model() -> InputError:
    return InputError(
        f"Give {named('gamma')} (how many slots in a row a pair works together), "
        f"{named('delta')} (how many slots apart a vertex's pairings start), or both."
    )
