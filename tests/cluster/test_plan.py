from itertools import pairwise

import numpy as np
import pytest

from tempomatch.cluster.plan import SLAB_EDGES, Plan, Profile, Span, rounds
from tempomatch_core.model.stream import Stream
from tempomatch_core.options import ModelOptions
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.grid import Grid
from tempomatch_core.time.kinds import TimeKind


def sizes(plan):
    return [plan.profile.edges(slab.own) for slab in plan.slabs()]


def test_slabs_are_balanced_by_timed_edges_and_not_by_time():
    slots = np.sort((np.random.default_rng(0).random(80_000) ** 4 * 10**6).astype(np.int64))
    assert sizes(Plan.of(Profile(slots, 1), 3, 8)) == pytest.approx([10_000] * 8, rel=0.4)
    even = Profile(np.arange(80_000) // 10, 1)
    assert sizes(Plan.of(even, 3, 8)) == [10_000] * 8


@pytest.mark.parametrize("every", [1, 50])
def test_a_cut_moves_to_a_quiet_gap_nearby(every):
    days = [np.arange(0, 1100), np.arange(2000, 2850), np.arange(4000, 5050)]
    assert Plan.of(Profile(np.concatenate(days)[::every], every), 10, 3).cuts == [2000, 4000]


def test_an_interval_weighs_as_many_timed_edges_as_it_has_slots():
    time = np.concatenate([np.zeros(10, dtype=np.int64), 1000 + np.arange(1000)])
    end = np.concatenate([np.full(10, 300), time[10:] + 1])
    stream = Stream(time, time, time, time, TimeKind.NUMBER, 2000, end)
    grid = Grid.of(Clock(TimeKind.NUMBER, "s", "UTC"), ModelOptions())
    assert sizes(Plan.of(Profile.of(stream, 1, grid), 1, 4)) == [1000] * 4


def test_a_slot_is_never_cut():
    assert Plan.of(Profile(np.repeat([5, 6], 100), 1), 2, 50).cuts == [6]
    assert Plan.of(Profile(np.repeat(5, 100), 1), 2, 50).cuts == []


@pytest.mark.parametrize(("edges", "slabs"), [(10**5, 1), (10**6, 4), (500 * SLAB_EDGES, 500)])
def test_the_number_of_slabs_follows_the_number_of_timed_edges(edges, slabs):
    assert len(Plan.of(Profile(np.arange(10**5), edges // 10**5), 2, None).slabs()) == slabs


@pytest.mark.parametrize("delta", [1, 7, 2**62])
def test_borders_hold_their_cuts_and_do_not_overlap(delta):
    slabs = Plan.of(Profile(np.arange(60) ** 2 + 2**62, 1), delta, 20).slabs()
    assert all(one.after == other.before for one, other in pairwise(slabs))
    for slab in slabs:
        assert slab.before.first <= slab.own.first <= slab.before.end <= slab.after.first
        assert slab.after.first <= slab.own.end <= slab.after.end


def test_seams_that_could_conflict_are_solved_in_different_rounds():
    seams = [Span(0, 10), Span(11, 20), Span(22, 30)]
    assert rounds(seams, 2) == [seams]
    assert rounds(seams, 3) == [[seams[0], seams[2]], [seams[1]]]
    assert rounds(seams, 100) == [[seam] for seam in seams]
