import numpy as np
import pytest

from tempomatch.solvers.auto.effort import Effort
from tempomatch.solvers.auto.odd_sets import violated_cuts
from tempomatch.solvers.auto.relaxation import Relaxation
from tempomatch.solvers.auto.ruled.anneal import Cooling, anneal
from tempomatch.solvers.auto.ruled.containment import uncontained
from tempomatch.solvers.packing import Packing
from tempomatch_core.model.components import labels_of
from tests.support.problems import all_matchings, ruled_problem, search


@pytest.fixture(scope="module")
def cases():
    """Packings in which every candidate is in a row, each with all its matchings as a 0-1 table."""
    found = []
    for seed in range(200):
        packing = Packing.of(ruled_problem(seed, most=12))
        if len(packing := packing.subset(packing.rows.widths.any(axis=1))):
            problem = packing.problem.subset(packing.members)
            each = range(len(packing))
            found.append(
                (packing, np.array([[c in m for c in each] for m in all_matchings(problem)]))
            )
    return found


def is_among(chosen, matchings):
    return (matchings == np.isin(np.arange(matchings.shape[1]), chosen)).all(axis=1).any()


@pytest.mark.parametrize("backwards", [False, True])
def test_a_sweep_of_containment_keeps_the_optimum(cases, backwards):
    removed = 0
    for packing, matchings in cases:
        alive, values = uncontained(packing, backwards), matchings @ packing.gains.values
        assert values[~matchings[:, ~alive].any(axis=1)].max() == pytest.approx(values.max(), 1e-15)
        removed += (~alive).sum()
    assert removed > 300


def test_capacities_bound_each_component(cases):
    for packing, matchings in cases:
        labels = labels_of(packing.rows)
        for label, bound in enumerate(packing.bounds(labels, labels.max() + 1)):
            best = (matchings @ (packing.gains.values * (labels == label))).max()
            assert best <= bound * (1 + 1e-15)


def test_every_cut_holds_under_rules(cases):
    count = 0
    for packing, matchings in cases:
        problem, shares = packing.problem.subset(packing.members), np.full(len(packing), 0.5, "f4")
        cuts = violated_cuts(problem, shares, np.arange(len(packing)), 10**9)[0]
        for at, limit in enumerate(cuts.limits):
            members = cuts.members[cuts.offsets[at] : cuts.offsets[at + 1]]
            assert matchings[:, members].sum(axis=1).max() <= limit
            count += 1
    assert count > 50


def test_prices_bound_every_matching_less_its_losses_at_whatever_step_they_stop(cases):
    for packing, matchings in cases:
        relaxation, labels = Relaxation(packing.rows, packing.gains.values), labels_of(packing.rows)
        for steps in (0, 1, 5, 100):
            relaxation.step(steps)
            relaxation.adapt()
            with_losses = packing.gains.values - np.minimum(relaxation.profits(), 0)
            for label, bound in enumerate(relaxation.bounds(labels, labels.max() + 1)):
                assert (matchings @ (with_losses * (labels == label))).max() <= bound * (1 + 1e-15)


def test_recombining_gives_a_matching_at_least_as_heavy_as_both(cases):
    rng, better_than_both = np.random.default_rng(0), 0
    for packing, matchings in cases:
        one, other = (np.flatnonzero(row) for row in rng.choice(matchings, 2))
        both, best = packing.recombined(one, other), max(packing.value(one), packing.value(other))
        assert is_among(both, matchings)
        assert packing.value(both) >= best
        better_than_both += packing.value(both) > best
    assert better_than_both > 10


def test_annealing_keeps_the_rules_and_nearly_always_finds_the_optimum(cases):
    short = 0
    for packing, matchings in cases[:80]:
        gains, effort = packing.gains.values, Effort(0.003, search(work_limit=1), lambda: False)
        cooling = Cooling(gains, 0 * gains, gains.mean(), 0.05 * gains.mean())
        chosen = anneal(packing, packing.filled(), cooling, effort, np.random.default_rng(0))
        assert is_among(chosen, matchings)
        short += packing.value(chosen) < (matchings @ gains).max() * (1 - 1e-9)
    assert short <= 2
