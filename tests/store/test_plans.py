"""Planning again from a stored run."""

from datetime import date, datetime, timedelta
from itertools import combinations

import pandas as pd
import pytest

import tempomatch as tm
from tempomatch.procedures.match import match
from tempomatch.solvers.search import Monitor
from tempomatch.store import staging
from tempomatch.store.bolt import Bolt
from tempomatch.store.source import GraphSource
from tempomatch_core.options import Options
from tests.support.graphs import cypher, link, listed, people, relate, value

MONDAY = date(2024, 4, 1)
EVERYONE = "MATCH (p:Person) RETURN p AS vertex, $monday AS start, $monday + duration('P1D') AS end"
STORED = "MATCH ()-[m:MATCHED]->() RETURN elementId(m), properties(m)"
AGAIN = {"relationship_type": "LINK", "gamma": 1, "keep_run": "rota", "write": "rota"}


def plan_week(db, week):
    monday = {"monday": MONDAY + timedelta(weeks=week)}
    rules = {"gamma": 1, "max_per_pair": "1/28d", "keep_run": "rota"}
    return db.match(availability=EVERYONE, parameters=monday, **rules, write="rota")


def test_a_weekly_rota_keeps_its_rules_and_the_users_properties_across_the_weeks(db):
    people(db.driver, "abcd")
    assert "no run named 'rota' yet" in " ".join(plan_week(db, 0).notes)
    cypher(db.driver, "MATCH ()-[m:MATCHED]->() SET m.confirmed = true")
    first = dict(cypher(db.driver, STORED))
    results = [plan_week(db, week) for week in range(1, 5)]
    assert [result.size for result in results] == [4, 6, 6, 8]
    pd.testing.assert_frame_equal(db.pairings("rota"), results[-1].pairings)
    assert sorted(listed(results[1].pairings)) == list(combinations("abcd", 2))
    assert dict(cypher(db.driver, STORED)).items() >= first.items()
    db.verify(run="rota")
    cypher(db.driver, "MATCH ()-[m:MATCHED {plan: 2}]->() SET m.plan = 5")
    with pytest.raises(tm.ViolationError, match="is no candidate"):
        db.verify(run="rota")


def test_when_somebody_falls_ill_only_the_pairings_that_must_move_do(db):
    people(db.driver, "abcdef")
    relate(db.driver, "WANTS", *((a, b, "{}") for a, b in ("ab", "cd", "ef", "ac", "be", "df")))
    job = {"relationship_type": "WANTS", "gamma": 1, "start": 0, "end": 8, "max_at_once": 1}
    before = db.match(**job, write="rota", write_relationship_type="MATCHED").pairings
    cypher(db.driver, "MATCH ()-[m:MATCHED]->() SET m.confirmed = true")
    stored, now = dict(cypher(db.driver, STORED)), int(before["start"][2])
    ill, _, when = listed(before, "start")[3]
    busy = [{"id": ill, "start": when, "end": when + 1}]
    after = db.match(**job, busy=busy, keep_run="rota", keep_before=now, write="rota")
    assert (after.size, after.measures["kept"], after.measures["moved"]) == (6, 2, 1)
    (gone,) = [
        old for old in stored.values() if old not in dict(cypher(db.driver, STORED)).values()
    ]
    assert gone["start"] == when
    pd.testing.assert_frame_equal(db.pairings("rota"), after.pairings)
    db.verify(run="rota")


def test_of_two_jobs_that_keep_and_write_one_run_at_once_the_later_writes_nothing(db):
    link(db.driver, 1, 2, 3, 4)
    for start, quota in ((1, 1), (3, 2)):  # Before the run exists, and after.
        job, others = AGAIN | {"max_per_pair": quota, "algorithm": "greedy"}, []

        def overtake(progress, job=job, others=others, start=start):
            others.append(others or db.match(**job, start=start + 1))

        options = Options.parse(job | {"start": start})
        with pytest.raises(tm.DatabaseError, match="'rota' was changed after"):
            match(GraphSource(Bolt(db.driver)), options, Monitor(on_progress=overtake))
        assert len(db.pairings("rota")) == quota


def test_pairings_that_stay_take_the_new_slots_weights_and_direction(db):
    people(db.driver, "ab")
    relate(db.driver, "LINK", ("b", "a", "{time: date('2024-04-01'), w: 3}"))
    db.match(**AGAIN)
    cypher(db.driver, "MATCH ()-[m:MATCHED]->() SET m.room = 7")
    changes = {"weight_property": "w", "keep_direction": True, "origin": MONDAY}
    db.match(**AGAIN, **changes, keep_before=MONDAY)
    stored = "MATCH (a)-[m:MATCHED]->() RETURN a.id, m.slot, m.weight, m.room"
    assert cypher(db.driver, stored) == [("b", 0, 3, 7)]


def test_a_rota_of_dates_that_goes_on_by_the_hour_has_one_kind_of_time(db):
    people(db.driver, "ab")
    job = {"availability": EVERYONE, "keep_run": "rota", "write": "rota", "algorithm": "greedy"}
    db.match(**job, parameters={"monday": MONDAY}, gamma=1)
    later = db.match(**job, parameters={"monday": datetime(2024, 4, 8)}, gamma="12h")
    stored = "MATCH ()-[m:MATCHED]->() RETURN valueType(m.start), count(*)"
    assert cypher(db.driver, stored) == [("LOCAL DATETIME NOT NULL", 3)]
    pd.testing.assert_frame_equal(db.pairings("rota"), later.pairings)
    db.verify(run="rota")


def test_a_staged_run_is_kept_in_place_and_keeps_its_type(db, monkeypatch):
    link(db.driver, 1, 2)
    monkeypatch.setattr(staging, "MOST_AT_ONCE", 0)
    db.match(**AGAIN | {"keep_run": None}, end=2, stage=True, write_relationship_type="PAIRED")
    with pytest.raises(tm.InputError, match="of the type PAIRED, not OTHER"):
        db.match(**AGAIN, write_relationship_type="OTHER")
    assert db.match(**AGAIN).size == value(db.driver, "RETURN COUNT { ()-[:PAIRED]->() }") == 2
    db.verify(run="rota")


def test_kept_pairings_of_a_frame_or_another_run_are_written_though_they_are_no_candidates(db):
    link(db.driver, 5)
    people(db.driver, ["left"])
    job = {"relationship_type": "LINK", "gamma": 1}
    earlier = pd.DataFrame({"source": ["left"], "target": "a", "start": 1})
    db.match(**job, keep=earlier, write="one")
    db.match(**job, keep_run="one", write="two")
    for run in ("one", "two"):
        assert listed(db.pairings(run), "start") == [("left", "a", 1), ("a", "b", 5)]
        db.verify(run=run)
    with pytest.raises(tm.InputError, match="'nobody', which 0 nodes with the label Person"):
        db.match(**job, keep=earlier.assign(source="nobody"), write="one")
    with pytest.raises(tm.InputError, match="no run named 'three'"):
        db.match(**job, keep_run="three", write="one")
    with pytest.raises(tm.InputError, match="take the place of the pairings"):
        db.gamma_edges(**job, keep_run="one", write="one")
