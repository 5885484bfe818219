"""Graphs as people built them."""

from datetime import date, datetime

import pandas as pd
import pytest

import tempomatch as tm
from tests.support.graphs import contacts, cypher, link, snapshot, value

LINK = {"relationship_type": "LINK"}


def slots(db, **options):
    return db.gamma_edges(**LINK | {"gamma": 1} | options)["slot"].tolist()


@pytest.mark.parametrize(
    ("times", "resolution", "expected"),
    [
        (["-7", "7"], 2, [-4, 3]),
        (["-0.5", "1", "2.5"], 1, [-1, 1, 2]),
        (["1000000000000000001", "1000000000000000002"], 1, [10**18 + 1, 10**18 + 2]),
        (["date('1969-12-31')", "date('1970-02-01')"], "1d", [-1, 31]),
        (["localdatetime('1969-12-31T23:59:59.999999999')"], "1s", [-1]),
        (["localdatetime('1971-01-01T01:30')"], "1h", [365 * 24 + 1]),
        (
            ["datetime('1970-01-01T00:59:59.5+01:00')", "datetime('1970-01-01T00:00:02Z')"],
            1,
            [-1, 2],
        ),
        (["datetime('1970-01-01T03:00[Europe/Paris]')"], "1h", [2]),
        (["'1970-01-03'", "'1969-12-30'"], "1d", [-2, 2]),
        (["'1970-01-01 02:00:00'", "'1970-01-01T03:00'"], "1h", [2, 3]),
        (["'1970-01-01T05:00+01:00[Europe/Paris]'", "'1970-01-01T01:00:00Z'"], "1h", [1, 4]),
        (["[1, 2]", "[5]", "7"], 1, [1, 2, 5, 7]),
        (["[1.5, 2.5]"], 1, [1, 2]),
        (["[date('1970-01-02'), date('1970-01-04')]"], "1d", [1, 3]),
        (["[localdatetime('1970-01-01T02:00')]"], "1h", [2]),
        (["[datetime('1970-01-01T02:00Z'), datetime('1970-01-01T02:00-01:00')]"], "1h", [2, 3]),
        (["['1970-01-02', '1970-01-04']"], "1d", [1, 3]),
    ],
)
def test_every_kind_of_time_falls_into_its_slot(db, times, resolution, expected):
    link(db.driver, *times)
    assert slots(db, resolution=resolution) == expected


def test_any_labels_key_types_and_directions_give_the_answer_of_the_same_rows_in_a_frame(db):
    rows = contacts().astype({"source": str, "target": str})
    cypher(
        db.driver,
        """UNWIND $rows AS row
        MERGE (a:Employee {email: row.source}) MERGE (b:Employee {email: row.target})
        FOREACH (_ IN CASE WHEN row.time % 2 = 0 THEN [1] END | CREATE (a)-[:CALLED {at: row.time}]->(b))
        FOREACH (_ IN CASE WHEN row.time % 2 <> 0 THEN [1] END | CREATE (a)<-[:MET {at: row.time}]-(b))
        """,  # noqa: E501
        rows=rows.to_dict("records"),
    )
    job = {"gamma": 2, "algorithm": "greedy"}
    expected = tm.match(rows, **job).pairings
    for types in ("CALLED|MET", "CALLED, MET", ["MET", "CALLED", "MET"]):
        found = db.match(relationship_type=types, key="email", time_property="at", **job)
        pd.testing.assert_frame_equal(found.pairings, expected)


def test_a_label_keeps_to_the_relationships_between_its_nodes(db):
    link(db.driver, 1)
    cypher(db.driver, "MATCH (a {id: 'a'}) CREATE (a)-[:LINK {time: 2}]->(:Robot {id: 'r'})")
    assert slots(db, label="Person") == [1]
    assert slots(db, label="Person|Robot") == slots(db) == [1, 2]


def test_two_labels_that_reuse_a_key_stay_two_vertices(db):
    cypher(
        db.driver,
        """CREATE (:Person {id: 1})-[:LINK {time: 0}]->(:Person {id: 2}),
                  (:Company {id: 1})-[:LINK {time: 0}]->(:Company {id: 3})""",
    )
    result = db.match(**LINK, delta=1, write="both")
    assert result.pairings[["source", "target"]].to_numpy().tolist() == [
        [2, "Person:1"],
        [3, "Company:1"],
    ]
    labels = cypher(db.driver, "MATCH (a)-[:MATCHED]->(b) RETURN labels(a) = labels(b)")
    assert labels == [(True,), (True,)]
    db.verify(result.pairings, **LINK, delta=1)
    db.verify(run="both")


def test_nodes_of_one_label_that_share_a_key_stay_apart_too(db):
    cypher(db.driver, "CREATE (:Person {id: 1})-[:LINK {time: 0}]->(:Person {id: 1})")
    assert db.match(**LINK, delta=1).vertices == 2


def test_one_missing_key_shifts_no_column(db):
    nameless = value(
        db.driver,
        """CREATE (x)-[:LINK {time: 1}]->({name: 'b'}), ({name: 'c'})-[:LINK {time: 2}]->({name: 'd'})
        RETURN elementId(x)""",  # noqa: E501
    )
    result = db.match(**LINK, key="name", delta=1)
    found = [
        (set(pair), slot) for *pair, slot in result.pairings[["source", "target", "slot"]].values
    ]
    assert found == [({nameless, "b"}, 1), ({"c", "d"}, 2)]
    assert any("named by element id: 1." in note for note in result.notes)


@pytest.mark.parametrize(
    ("times", "message"),
    [
        (["1", "2", "null"], r"1 of the type LINK with no 'time' \(such as 5:"),
        (["[1, 2]", "[]"], "1 of the type LINK with no 'time'"),
        (["1", "2", "0.0 / 0"], "1 of the type LINK whose 'time' is not finite"),
        (["1", "2", "true"], "whose 'time' is a BOOLEAN"),
        (["1", "2", "'soon'"], "text but no ISO time, like 'soon'"),
        (["1", "2", "date('2020-01-01')"], "1 whose time is a date, where 2 have a number"),
        (["'1970-01-02'", "'1970-01-03'", "'1970-02-30'"], "no ISO time, like '1970-02-30'"),
        (
            ["date('1970-01-02')", "date('1970-01-03')", "datetime('1970-01-02T00:00Z')"],
            "1 whose time is a date-time, where 2 have a date",
        ),
    ],
)
def test_a_relationship_without_a_usable_time_stops_the_job_or_is_counted(db, times, message):
    link(db.driver, *times)
    for window in ({}, {"end": date(2000, 1, 1)}):
        with pytest.raises(tm.InputError, match=message):
            slots(db, **window)
    result = db.match(**LINK, gamma=2, skip_bad_rows=True)
    assert result.size == 1
    assert pd.Series(result.notes).str.contains(message).any()


def test_types_with_different_kinds_of_time_are_reported(db):
    link(db.driver, "localdatetime('2020-01-01T00:00')")
    link(db.driver, "datetime()", "datetime()", type="MET")
    with pytest.raises(tm.InputError, match="1 whose time is a local date-time, where 2 have"):
        db.match(relationship_type="LINK|MET", gamma=1)


def test_a_window_of_another_kind_than_the_times_loses_no_rows(db):
    link(db.driver, "datetime('2020-01-01T12:00Z')", "datetime('2020-01-02T12:00Z')")
    assert len(slots(db, start=date(2020, 1, 2))) == 1
    assert len(slots(db, end=datetime(2020, 1, 2, 12))) == 1
    with pytest.raises(tm.InputError, match="each time in the data is a date-time"):
        slots(db, start=5)


def test_equal_instants_with_different_offsets_are_on_the_same_side_of_a_window(db):
    instants = ("2019-12-31T23:00-01:00", "2020-01-01T00:00Z", "2020-01-01T01:00+01:00")
    link(db.driver, *(f"datetime('{time}')" for time in ("2019-01-01", *instants, "2021-01-01")))
    assert len(db.read(**LINK, start="2020-01-01", end="2020-01-02")) == 3
    assert len(db.read(**LINK, start="2019-12-31", end="2020-01-01")) == 0


def test_every_window_reads_numbers_in_the_unit_of_the_whole_type(db):
    link(db.driver, 1_000, 1_700_000_000_000)
    assert slots(db, resolution="1s", end=2_000) == [1]


def test_a_window_finds_the_intervals_that_began_before_it(db):
    cypher(
        db.driver,
        """CREATE (a {id: 'a'}), (b {id: 'b'}), (a)-[:LINK {time: 0, until: 12}]->(b),
        (a)-[:LINK {time: 1, until: 3}]->(b), (a)-[:LINK {time: 14}]->(b),
        (a)-[:LINK {time: 16, until: 99}]->(b)""",
    )
    assert slots(db, end_time_property="until", start=10, end=18) == [10, 11, 14, 16, 17]
    assert slots(db, end_time_property="until", start=97) == [97, 98]


@pytest.mark.parametrize("end", ["0", "date('2020-01-01')", "'later'"])
def test_an_end_that_does_not_follow_its_time_is_reported(db, end):
    cypher(db.driver, f"CREATE ()-[:LINK {{time: 5, until: {end}}}]->()")
    with pytest.raises(tm.InputError, match="'until' is before its 'time', or of another kind"):
        slots(db, end_time_property="until")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"relationship_type": None}, "Name the relationship type.* are: LINK, MET"),
        ({"relationship_type": "LNK"}, "type 'LNK'. The relationship types are: LINK, MET"),
        ({"relationship_type": "LINK|NO"}, "type 'NO'"),
        ({"label": "Persn"}, "label 'Persn'. The labels are: Person, Robot"),
        ({"label": "Robot"}, "joins two nodes with the label Robot. The labels are: Person"),
        ({"time_property": "at"}, "property 'at'. The properties are: time"),
        ({"end_time_property": "to"}, "property 'to'. .*with end_time_property"),
        ({"key": "name"}, "No vertex has the property 'name'. The properties are: id"),
        ({"start": 5, "end": 2}, "start .5. is after end"),
        ({"gamma": 0}, "gamma must be greater than 0"),
        ({"write_relationship_type": "LINK"}, "LINK is the type that is read"),
    ],
)
def test_a_wrong_option_says_what_exists_and_writes_nothing(db, options, message):
    link(db.driver, 1)
    link(db.driver, 1, type="MET")
    cypher(db.driver, "CREATE (:Robot)")
    before = snapshot(db.driver)
    with pytest.raises(tm.InputError, match=message):
        db.match(**LINK | {"gamma": 1, "write": "run"} | options)
    assert snapshot(db.driver) == before


def test_a_job_that_only_reads_creates_nothing(db):
    link(db.driver, 1, 2, 3)
    before = snapshot(db.driver)
    result = db.match(**LINK, gamma=2, start=1)
    db.verify(result.pairings, **LINK, gamma=2)
    assert db.kernel(**LINK, gamma=2, k=1).answer == "yes"
    assert len(db.line_graph(**LINK, gamma=2).conflicts) == 1
    assert db.sweep(**LINK, gamma=[1, 2])["size"].tolist() == [3, 1]
    assert len(db.inspect()) == 1
    assert db.runs().empty
    assert snapshot(db.driver) == before
