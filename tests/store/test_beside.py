"""Calendars and the vertices' own rules, on a graph."""

from datetime import datetime

import pandas as pd
import pytest

import tempomatch as tm
from tests.support.graphs import cypher, link, listed, people, relate, value

FREE = "MATCH (p:Person) RETURN p AS vertex, p.comes AS start, p.goes AS end"


def at(hour, minute=0):
    return datetime(2024, 3, 1, hour, minute)


@pytest.fixture
def office(db):
    comes = {"a": at(9), "b": at(9, 30), "c": at(9)}
    people(db.driver, "abc", comes=comes, goes={"a": at(10, 30), "b": at(12), "c": at(10)})
    relate(db.driver, "WANTS", ("b", "a", "{}"))
    return db


def test_a_wish_is_met_when_both_are_free_and_verified_against_the_calendar_as_it_is_now(office):
    result = office.match(relationship_type="WANTS", availability=FREE, gamma="1h", write="run")
    assert listed(result.pairings, "start") == [("b", "a", at(9, 30))]
    office.verify(run="run")
    cypher(office.driver, "MATCH (n {id: 'a'}) SET n.goes = $early", early=at(10))
    with pytest.raises(tm.ViolationError, match="not linked"):
        office.verify(run="run")


def test_a_calendar_alone_pairs_any_who_are_free_and_not_busy(office):
    busy = "UNWIND $ill AS vertex RETURN vertex, date('2024-03-01') AS start, date() AS end"
    job = {"availability": FREE, "busy": busy, "gamma": "1h"}
    assert listed(office.match(**job, parameters={"ill": ["b"]}, write="run").pairings) == [
        ("a", "c")
    ]
    office.verify(run="run")
    assert len(office.gamma_edges(**job, parameters={"ill": []})) == 2
    assert office.match(availability=FREE + " LIMIT 0", gamma=1).size == 0


def test_a_calendar_may_be_maps_of_nodes_or_a_frame_of_ids(office):
    maps = [dict(record) for record in office.driver.execute_query(FREE).records]
    frame = pd.DataFrame({"id": ["a", "c"], "start": at(9), "end": at(10)})
    for calendar in ({"availability": maps}, {"availability": frame, "label": "Person"}):
        assert office.match(**calendar, gamma="1h", write="run").size == 1
        office.verify(run="run")


def test_a_run_is_verified_with_the_tables_of_files_that_are_gone(office, tmp_path):
    free, rules = tmp_path / "free.csv", tmp_path / "rules.csv"
    free.write_text("id,start,end\na,2024-03-01T09:00,2024-03-01T10:00\n")
    rules.write_text("id,capacity,rest,max\na,2,1h,2/1d\n")
    relate(office.driver, "WANTS", ("c", "a", "{}"))
    job = {"availability": free, "vertex_rules": rules, "gamma": "1h"}
    assert office.match(relationship_type="WANTS", **job, write="run").size == 2
    free.unlink()
    rules.unlink()
    office.verify(run="run")
    with pytest.raises(tm.ViolationError, match="breaks a rule"):
        office.verify(run="run", vertex_rules=[{"id": "a", "capacity": 1}])


def test_a_calendar_that_ends_before_it_starts_or_never_is_explained(office):
    cypher(
        office.driver, "MATCH (a {id: 'a'}), (b {id: 'b'}) SET a.goes = null, b.goes = $t", t=at(1)
    )
    with pytest.raises(tm.InputError) as refusal:
        office.match(availability=FREE, gamma="1h")
    assert "1 of the rows of availability with no 'end'" in str(refusal.value)
    assert "whose 'end' is before its 'start'" in str(refusal.value)


def test_a_node_has_rules_of_its_own(db):
    link(db.driver, *(f"date('2024-03-0{day}')" for day in range(1, 8)))
    job = {"relationship_type": "LINK", "gamma": 1}
    cypher(
        db.driver, "MATCH (n {id: 'a'}) SET n += {off: duration('P2D'), most: ['2/4d', '3'], n: 0}"
    )
    assert db.match(**job, rest_property="off").size == 3
    node = value(db.driver, "MATCH (n {id: 'b'}) RETURN n")
    assert db.match(**job, vertex_rules=[{"id": node, "max": 2}]).size == 2
    assert db.match(**job, capacity_property="n").size == 0
    assert db.match(**job, max_property="most", write="run").size == 3
    cypher(db.driver, "MATCH (n {id: 'a'}) SET n.most = 2")
    with pytest.raises(tm.ViolationError, match="breaks a rule"):
        db.verify(run="run")
    with pytest.raises(tm.InputError, match="the capacity of a must be a whole number"):
        db.match(**job, capacity_property="off")
    with pytest.raises(tm.InputError, match=r"No vertex has the property 'of' \(rest_property\)"):
        db.match(**job, rest_property="of")
