"""Random jobs, from the user's tables to the answer, against the definitions."""

import re

import numpy as np
import pytest

import tempomatch as tm
from tests.support.jobs import Job, frame_of, meetings_of

SEEDS = [range(first, first + 25) for first in range(0, 100, 25)]


def weight(meetings):
    return sum(one.weight for one in meetings)


def place(meeting):
    return meeting.pair, meeting.slot, meeting.length, meeting.request


@pytest.mark.parametrize("seeds", SEEDS)
def test_the_candidates_have_the_right_times_weights_requests_and_directions(seeds):
    for job in map(Job.random, seeds):
        found = meetings_of(tm.gamma_edges(job.rows, **job.options))
        assert (len(found), set(found)) == (len(job.candidates()), set(job.candidates())), job


@pytest.mark.parametrize("seeds", SEEDS)
def test_the_answer_is_a_heaviest_matching_and_verifies(seeds):
    for job in map(Job.random, seeds):
        result = tm.match(job.rows, **job.options)
        matchings = list(job.matchings(job.candidates()))
        assert not job.broken(meetings_of(result.pairings)), job
        assert result.total_weight == result.weight_bound == max(map(weight, matchings)), job
        assert result.upper_bound >= max(map(len, matchings)), job
        tm.verify(job.rows, result.pairings, **job.options)


def test_the_verifier_refuses_exactly_what_breaks_a_rule_and_names_it():
    words = {"capacity": ("capacity", "conflicts"), "pair": ("a pair may have one",)}
    named = set()
    for seed in range(150):
        job, rng = Job.random(seed), np.random.default_rng(seed)
        candidates = job.candidates()
        some = [candidates[at] for at in rng.permutation(len(candidates))[:3]]
        if not (broken := job.broken(some)):
            tm.verify(job.rows, frame_of(some), **job.options)
            continue
        with pytest.raises(tm.ViolationError) as raised:
            tm.verify(job.rows, frame_of(some), **job.options)
        said = {
            rule for rule in broken if any(w in str(raised.value) for w in words.get(rule, [rule]))
        }
        assert said, (job, raised.value)
        named |= said
    assert named == {"capacity", "pair", "request", "max_per_pair", "max_per_vertex", "max_at_once"}


def test_the_verifier_refuses_a_pairing_that_is_no_candidate():
    for job in map(Job.random, range(40)):
        places = set(map(place, job.candidates()))
        moved = (one._replace(slot=one.slot + 1) for one in job.candidates())
        for stray in [one for one in moved if place(one) not in places][:1]:
            with pytest.raises(tm.ViolationError, match="is no candidate"):
                tm.verify(job.rows, frame_of([stray]), **job.options)


@pytest.mark.parametrize("seeds", SEEDS[:2])
def test_planning_again_keeps_the_past_and_moves_as_few_as_possible(seeds):
    for seed in seeds:
        job, rng = Job.random(seed, rows=7), np.random.default_rng(seed)
        candidates = [one for one in job.candidates() if one.weight > 0]
        plan = [candidates[at] for at in rng.permutation(len(candidates))[:4]]
        past, later = ([one for one in plan if (one.slot < 2) == side] for side in (True, False))
        if not plan or any(one.request is None for one in plan if "request" in job.options):
            continue
        options = job.options | {"keep": frame_of(plan), "keep_before": 4}
        result = tm.match(job.rows, **options)
        future = [one for one in candidates if one.slot >= 2]
        best = max((weight(m), len(set(m) & set(later))) for m in job.matchings(future, past))
        answer = meetings_of(result.pairings)
        assert {one for one in answer if one.slot < 2} == set(past), job
        assert (result.total_weight - weight(past), len(set(answer) & set(later))) == best, job
        assert result.measures == {"kept": len(past), "moved": len(later) - best[1]}
        tm.verify(job.rows, result.pairings, **options)


@pytest.mark.parametrize("seeds", SEEDS[:3])
def test_each_reason_is_true_of_the_matching(seeds):
    for job in map(Job.random, seeds):
        result = tm.match(job.rows, **job.options)
        answer, candidates = meetings_of(result.pairings), job.candidates()
        people = set(job.rows["source"]) | set(job.rows["target"])
        requests = set(job.rows["r"].dropna()) if "request" in job.options else set()
        unpaired, unmet = result.unpaired(), result.unmet()
        assert set(unpaired["vertex"]) == people.difference(*(one.pair for one in answer))
        assert set(unmet["request"]) == requests - {one.request for one in answer}
        rows = [*unpaired.to_dict("records"), *unmet.to_dict("records")]
        for row in rows:
            own = [
                c
                for c in candidates
                if row.get("vertex") in c.pair or row.get("request", 0) == c.request
            ]
            assert row["candidates"] == len(own)
            assert ("no common free time" in row["reason"]) == (not own)
            assert ("0 or less" in row["reason"]) == any(one.weight <= 0 for one in own)
            rules = set().union(*(job.broken([*answer, one], [one]) for one in own))
            for rule in ("capacity", "request", "max_per_pair", "max_per_vertex", "max_at_once"):
                assert f"({rule})" not in row["reason"] or rule in rules, (job, row)
            blamed = {frozenset(pair) for pair in re.findall(r"(\w) with (\w)", row["reason"])}
            assert blamed <= {one.pair for one in answer}
            assert bool(blamed) == any(one.weight > 0 for one in own)
