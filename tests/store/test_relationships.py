"""What a relationship type can hold beside timed edges: weights, wishes and visits."""

from datetime import date, datetime

import pandas as pd
import pytest

import tempomatch as tm
from tempomatch.store import slabs
from tempomatch.store.bolt import Bolt
from tempomatch.store.overview import overview
from tempomatch_core.options import GraphOptions
from tempomatch_cypher.schema import scan_hint
from tests.support.data import data_file
from tests.support.graphs import cypher, link, listed, people, relate

MET = {"relationship_type": "MET"}


def test_weights_requests_and_lengths_are_written_and_read_back_pointing_as_they_did(db):
    people(db.driver, "abc")
    at = "time: localdatetime('2024-03-01T09:00')"
    relate(
        db.driver,
        "MET",
        ("b", "a", f"{{{at}, worth: 2.5, ask: 'x', takes: duration('PT90M')}}"),
        ("c", "a", f"{{{at}, worth: 1, ask: 7, takes: '0:30'}}"),
        ("c", "b", "{time: localdatetime('2024-03-01T11:00'), worth: '4', takes: '1h'}"),
    )
    job = MET | {"weight_property": "worth", "request_property": "ask", "length_property": "takes"}
    result = db.match(**job, write="run")
    assert listed(result.pairings, "end", "weight") == [
        ("b", "a", datetime(2024, 3, 1, 10, 30), 2.5),
        ("c", "b", datetime(2024, 3, 1, 12), 4),
    ]
    pd.testing.assert_frame_equal(db.pairings("run"), result.pairings)
    db.verify(run="run")
    db.gamma_edges(**job, write="all")
    stored = "MATCH (c:TempomatchCandidate) RETURN c.source, c.weight, c.request ORDER BY c.weight"
    assert cypher(db.driver, stored) == [("c", 1, 7), ("b", 2.5, "x"), ("c", 4, None)]


def test_a_weight_or_a_length_that_is_none_is_a_bad_row(db):
    people(db.driver, "ab")
    cells = ["w: 1, n: 2", "n: 2", "w: 0.0 / 0, n: 2", "w: [1], n: 2", "w: 1, n: duration('P1M')"]
    relate(db.driver, "MET", *(("a", "b", f"{{time: 1, {one}}}") for one in cells))
    job = MET | {"weight_property": "w", "length_property": "n"}
    with pytest.raises(tm.InputError) as refusal:
        db.read(**job)
    for fault in ("with no 'w' (such as", "like 'NaN'", "is a LIST<INTEGER>", "like 'P1M'"):
        assert fault in str(refusal.value)
    assert len(db.read(**job, skip_bad_rows=True)) == 1
    with pytest.raises(tm.InputError, match=r"the property 'ask'.*with request_property"):
        db.read(**MET, request_property="ask")


def test_count_is_one_a_relationship_unless_a_property_has_that_name(db):
    link(db.driver, 1, 1, type="MET")
    assert db.gamma_edges(**MET, weight="count", gamma=1)["weight"].tolist() == [2]
    cypher(db.driver, "MATCH ()-[r]->() SET r.count = 5")
    assert db.gamma_edges(**MET, weight="count", gamma=1)["weight"].tolist() == [10]


def test_relationships_without_a_time_are_wishes_where_they_have_a_span(db, monkeypatch):
    people(db.driver, "abc")
    relate(db.driver, "MET", ("b", "a", "{}"))
    job = MET | {"gamma": 1, "start": "2024-03-01", "end": "2024-03-03"}
    result = db.match(**job, write="run")
    assert (result.candidates, listed(result.pairings)) == (2, [("b", "a")])
    db.verify(run="run")
    assert tm.match(db.read(**MET, start=1, end=3), gamma=1, start=1, end=3).size == 1
    with pytest.raises(tm.InputError, match="Wishes need no time, but availability"):
        db.match(**MET, gamma=1)
    relate(db.driver, "MET", ("a", "c", "{time: date('2024-03-02')}"))
    assert db.match(**job).size == 2
    assert listed(db.gamma_edges(**job, skip_bad_rows=True)) == [("a", "c")]
    monkeypatch.setattr(slabs, "ALWAYS_SCANNED", 0)
    busy = [{"id": "b", "start": date(2024, 3, 1), "end": date(2024, 3, 2)}]
    found = db.gamma_edges(**job | {"start": "2024-03-03", "end": "2024-03-04"}, busy=busy)
    assert listed(found, "start") == [("b", "a", date(2024, 3, 3))]


def test_a_window_does_not_turn_a_time_of_another_name_into_wishes(db):
    people(db.driver, "ab")
    relate(db.driver, "MET", ("a", "b", "{on: date('2024-03-01')}"))
    with pytest.raises(tm.InputError, match=r"property 'time'. The properties are: on"):
        db.read(**MET, start="2024-03-01", end="2024-03-03")


def test_visitors_of_one_place_are_paired_with_each_other(db):
    people(db.driver, "abc")
    cypher(db.driver, "CREATE (:Cafe {id: 'x'}), (:Cafe {id: 'y'})")
    visits = [("a", "x", 0, 4), ("b", "x", 2, 9), ("c", "y", 0, 9)]
    relate(db.driver, "AT", *((a, b, f"{{starttime: {t}, endtime: {u}}}") for a, b, t, u in visits))
    (found,) = overview(Bolt(db.driver), GraphOptions())
    assert (found.time, found.end, found.place) == ("starttime", "endtime", "Cafe")
    job = {"relationship_type": "AT", "time_property": "starttime", "place": "Cafe", "gamma": 2}
    with pytest.raises(tm.InputError, match="Name one with end_time_property"):
        db.match(**job)
    job["end_time_property"] = "endtime"
    with pytest.raises(tm.InputError, match="these lead to: Cafe"):
        db.match(**job | {"place": "Person"})
    db.match(**job, write="run")
    written = "MATCH (a:Person)-[m:MATCHED]->(b:Person) RETURN a.id, b.id, m.start"
    assert cypher(db.driver, written) == [("a", "b", 2)]
    db.verify(run="run")
    query = "MATCH (source)-[v:AT]->(p) RETURN source, v.starttime AS time, v.endtime AS end, "
    for last, place in (("p AS target", "Cafe"), ("p.id AS room", "room")):
        assert listed(db.gamma_edges(query=query + last, place=place, gamma=2)) == [("a", "b")]


def test_the_public_visits_give_their_published_figures(db):
    db.load(data_file("scheduling/visits.csv"), place="place", label="Person", **MET)
    result = db.match(**MET, place="Place", resolution="1h", gamma=2)
    assert (result.timed_edges, result.candidates, result.size) == (21_204, 17_791, 6_006)


@pytest.mark.parametrize(
    ("time", "zone"),
    [
        ("datetime('2024-04-02T09:00[Australia/Sydney]')", "Australia/Sydney"),
        ("[datetime('2024-04-02T09:00+11:00')]", "+11:00"),
        ("'2024-04-02T09:00-00:30'", "-00:30"),
        ("datetime('2024-04-02T09:00Z')", None),
        ("'2024-04-02T09:00+00:00'", None),
    ],
)
def test_a_stream_knows_the_zone_that_its_times_are_written_in(db, time, zone):
    link(db.driver, time, type="MET")
    assert db.read(**MET).zone == zone


def test_a_graph_with_no_lookup_index_of_types_is_inspected_matched_and_loaded_into(db):
    link(db.driver, 1, 2, "null", type="MET")
    with Bolt(db.driver).begin() as transaction:
        assert "USING SCAN" in scan_hint(transaction, "MET")
    lookup = "SHOW LOOKUP INDEXES YIELD name, entityType WHERE entityType = 'RELATIONSHIP'"
    cypher(db.driver, "DROP INDEX $name", name=cypher(db.driver, lookup)[0][0])
    try:
        assert db.inspect()["rows"].tolist() == [2]
        assert db.match(**MET, gamma=2, skip_bad_rows=True, write="run").size == 1
        assert db.load(pd.DataFrame({"source": [1], "target": 2, "time": 3}), **MET).created == 1
    finally:
        cypher(db.driver, "CREATE LOOKUP INDEX FOR ()-[r]-() ON EACH type(r)")
        cypher(db.driver, "CALL db.awaitIndexes()")
