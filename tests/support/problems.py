"""Small problems, and answers to them worked out straight from the definitions."""

from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import combinations

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csc_array

from tempomatch.solvers.search import Search
from tempomatch_core.model.candidates import candidates
from tempomatch_core.model.rules import ENDLESS, Quota, Rules, VertexQuota
from tempomatch_core.model.stream import TimedEdges
from tempomatch_core.options import SolverOptions


def edges_of(triples):
    source, target, slot = np.array(triples, dtype=np.int64).reshape(-1, 3).T
    return TimedEdges.of(
        source, target, slot, max(source.max(initial=0), target.max(initial=0)) + 1
    )


def problem_of(triples, gamma=1, delta=None):
    return candidates(edges_of(triples), gamma, delta or gamma)


def search(**options):
    return Search(SolverOptions.parse(options))


def random_triples(rng, vertices, slots, density):
    pairs = combinations(range(vertices), 2)
    return [(u, v, slot) for u, v in pairs for slot in range(slots) if rng.random() < density]


def random_problem(seed, most=30):
    """A problem of either model, or of both, with at most `most` candidates."""
    rng = np.random.default_rng(seed)
    gamma = int(rng.choice([1, 1, 2, 3]))
    delta = gamma + int(rng.choice([0, 1, 2, 4] if gamma == 1 else [0, 0, 0, 2]))
    density = rng.uniform(0.1, 0.6) ** (1 / gamma)
    triples = random_triples(rng, int(rng.integers(2, 9)), int(rng.integers(1, 13)), density)
    problem = problem_of(triples, gamma, delta)
    return problem.subset(np.sort(rng.permutation(len(problem))[:most]))


def triples_of(problem):
    columns = (problem.source, problem.target, problem.start)
    return list(zip(*(column.tolist() for column in columns), strict=True))


def conflict(one, other, delta):
    return bool(set(one[:2]) & set(other[:2])) and abs(one[2] - other[2]) < delta


def brute_force(problem):
    """The optimum, by trying each candidate in and out."""
    triples = triples_of(problem)
    blocks = [
        sum(conflict(one, other, problem.delta) << index for index, other in enumerate(triples))
        for one in triples
    ]

    @cache
    def best(left):
        if not left:
            return 0
        first = (left & -left).bit_length() - 1
        return max(best(left & left - 1), 1 + best(left & ~blocks[first]))

    return best((1 << len(triples)) - 1)


def linear_optimum(rows):
    offsets, numbers = rows.by_candidate()
    matrix = csc_array((np.ones(len(numbers)), numbers, offsets))
    return -linprog(-np.ones(len(rows.spans)), A_ub=matrix, b_ub=rows.limits).fun


def assert_matching(problem, solution):
    """The solution is a matching, in rising order, and no larger than its own bound."""
    assert (np.diff(solution.chosen) > 0).all()
    latest = {}
    for source, target, start in triples_of(problem.subset(solution.chosen)):
        for vertex in (source, target):
            assert vertex not in latest or start - latest[vertex] >= problem.delta
            latest[vertex] = start
    assert solution.size <= solution.upper_bound


def hard_triples(vertices=30, slots=100):
    """Rows that the reductions hardly shrink, and that no solver proves in a moment."""
    return random_triples(np.random.default_rng(0), vertices, slots, 2.5 / vertices)


def hard_problem(**size):
    return problem_of(hard_triples(**size), delta=4)


RULES = (
    *("weight", "length", "request", "capacity", "rest"),
    *("per_pair", "per_vertex", "at_once", "kept"),
)
WEIGHTS = {
    "whole": lambda rng, count: rng.integers(-1, 9, count),
    "tied": lambda rng, count: rng.choice([0, 2.5, 2.5, 5], count),
    "decimal": lambda rng, count: rng.integers(1, 40, count) / 10,
    "float": lambda rng, count: rng.random(count),
    "tiny": lambda rng, count: rng.random(count) * 1e-30,
    "huge": lambda rng, count: rng.integers(1, 9, count) * 1e200,
    "mixed": lambda rng, count: rng.choice([1e15, 1, 2, 3], count),
}


def ruled_problem(seed, rules=None, most=13):
    """A small problem with these of RULES, or else with a random few of them."""
    rng = np.random.default_rng([seed, 1])
    rules = rules or [rule for rule in RULES if rng.random() < 0.35] or ["weight"]
    vertices, slots = int(rng.integers(3, 7)), int(rng.integers(2, 8))
    delta = int(rng.integers(1, 3))

    def pairings(count):
        everything = problem_of(random_triples(rng, vertices, slots, 1), delta=delta)
        some = everything.subset(np.sort(rng.permutation(len(everything))[:count]))
        count, weights = len(some), list(WEIGHTS.values())[seed % len(WEIGHTS)]
        return replace(
            some,
            weight=weights(rng, count).astype(float) if "weight" in rules else None,
            length=rng.integers(1, 4, count) if "length" in rules else None,
            request=rng.integers(-1, 5, count, np.int32) if "request" in rules else None,
        )

    def each(rule, values, otherwise):
        return rng.choice(values if rule in rules else [otherwise], vertices)

    limits = Rules(
        capacity=each("capacity", [0, 1, 1, 2, 2, 2, 3], 1),
        rest=each("rest", [0, 1, 2], 0),
        per_vertex=tuple(
            VertexQuota(each("per_vertex", [0, 1, 2, 2, 3, ENDLESS], 0), window)
            for window in [each("per_vertex", [3, 5, ENDLESS], 0)] * ("per_vertex" in rules)
        ),
        per_pair=(Quota(1, int(rng.choice([3, ENDLESS]))), Quota(2)) * ("per_pair" in rules),
        at_once=int(rng.integers(1, 3)) if "at_once" in rules else None,
    )
    kept = pairings(2) if "kept" in rules else None
    kept = kept and replace(kept, length=kept.lengths.copy())
    has_limits = {"capacity", "rest", "per_pair", "per_vertex", "at_once"} & set(rules)
    return replace(pairings(most), rules=limits if has_limits else None, kept=kept)


def all_matchings(problem):
    """Every matching, as a list of candidates, by counting who holds what in each slot."""
    rules, everyone = problem.rules or Rules.plain(problem.vertex_count), problem.with_kept()
    horizon = int(everyone.start.max(initial=0)) + 1

    def claims(index):
        pair = (everyone.source[index], everyone.target[index])
        start, length = int(everyone.start[index]), int(everyone.lengths[index])
        wanted = [(("pair", pair), length, 1)]
        wanted += [(("pairs", n, pair), q.window, q.most) for n, q in enumerate(rules.per_pair)]
        for v in pair:
            wanted += [(("held", v), max(length + rules.rest[v], problem.delta), rules.capacity[v])]
            wanted += [((n, v), q.window[v], q.most[v]) for n, q in enumerate(rules.per_vertex)]
        if rules.at_once is not None:
            wanted += [("room", length, rules.at_once)]
        if everyone.request is not None and everyone.request[index] >= 0:
            wanted += [(("request", everyone.request[index]), ENDLESS, 1)]
        return {
            (what, slot): limit
            for what, slots, limit in wanted
            for slot in range(start, min(start + int(slots), horizon))
        }

    claimed = [claims(index) for index in range(len(everyone))]

    def extended(chosen, used):
        yield chosen
        for index in range(chosen[-1] + 1 if chosen else 0, len(problem)):
            if all(used[key] < limit for key, limit in claimed[index].items()):
                yield from extended([*chosen, index], used + Counter(list(claimed[index])))

    return list(extended([], Counter(key for kept in claimed[len(problem) :] for key in kept)))


def assert_sound(problem, solution):
    """It is a maximal matching, and its bounds hold. Returns the best value that there is."""
    matchings, chosen = all_matchings(problem), solution.chosen.tolist()
    useful = np.ones(len(problem), bool) if problem.weight is None else problem.weight > 0
    assert chosen in matchings
    assert useful[chosen].all()
    assert not any(set(one) > set(chosen) and useful[one].all() for one in matchings)
    assert max(map(len, matchings)) <= solution.upper_bound
    assert (solution.weight_bound is None) == (problem.weight is None)
    best = max(problem.value(one) for one in matchings)
    assert problem.value(chosen) <= solution.bound
    assert best <= solution.bound * (1 + 1e-9)
    return best
