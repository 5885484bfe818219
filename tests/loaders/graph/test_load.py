"""Each row exactly once."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest

import tempomatch as tm
from tempomatch.procedures.load import load
from tempomatch_core.options import Options
from tempomatch_cypher.transaction import refusal
from tempomatch_loaders.graph import load as loader
from tests.support.graphs import (
    LosingAnswers,
    Watched,
    contacts,
    cypher,
    link,
    listed,
    snapshot,
    value,
)

ROWS = contacts(vertices=4, times=6)
STORED = "MATCH (a:Entity)-[r:LINK]->(b:Entity) RETURN a.id, b.id, r.time"


@pytest.fixture(autouse=True)
def _small_batches(monkeypatch):
    monkeypatch.setattr(loader, "BATCH", 70)


def assert_holds(db, rows):
    assert sorted(cypher(db.driver, STORED)) == sorted(rows.itertuples(index=False))
    ids = {*rows["source"], *rows["target"]}
    assert value(db.driver, "MATCH (n:Entity) RETURN count(n)") == len(ids)


def test_a_load_writes_every_row_with_its_constraint_and_index(db):
    done = db.load(ROWS)
    assert_holds(db, ROWS)
    assert (done.rows, done.created) == (300, 300)
    assert done.loops == (ROWS["source"] == ROWS["target"]).sum()
    assert done.repeats == ROWS.duplicated().sum()
    indexes = "SHOW RANGE INDEXES YIELD labelsOrTypes, properties, owningConstraint, state"
    found = [
        (*on, *of, bool(unique), state) for on, of, unique, state in cypher(db.driver, indexes)
    ]
    assert {("Entity", "id", True, "ONLINE"), ("LINK", "time", False, "ONLINE")} <= set(found)
    assert value(db.driver, "MATCH (n:TempomatchType) RETURN properties(n)") == {
        "name": "LINK",
        "format": 1,
        "label": "Entity",
        "key": "id",
        "textIds": False,
        "timeProperty": "time",
        "relationships": 300,
    }


@pytest.mark.parametrize(
    ("text", "stored"),
    [
        ("1.5", "1.5"),
        ("1969-12-31", "date('1969-12-31')"),
        ("1969-12-31T23:59:58.25", "localdatetime('1969-12-31T23:59:58.25')"),
        ("2024-03-31T03:00:00+02:00", "datetime('2024-03-31T01:00Z')"),
    ],
)
def test_times_and_intervals_are_stored_as_neo4j_values_and_only_once(db, tmp_path, text, stored):
    file = tmp_path / "rows.csv"
    file.write_text(f"source,target,time,until\n007,{2**63 + 1},{text},{text}\n")
    assert [db.load(file, end_time="until").created for _ in range(2)] == [1, 0]
    found = f"MATCH (a)-[r]->(b) RETURN a.id, b.id, r.time = {stored}, r.end = {stored}"
    assert cypher(db.driver, found) == [("007", str(2**63 + 1), True, True)]


def test_loading_again_adds_only_what_is_missing_in_whatever_order(db):
    db.load(ROWS.head(120))
    assert db.load(ROWS.sample(frac=1, random_state=1)).created == 180
    assert db.load(ROWS).created == 0
    cypher(db.driver, "MATCH ()-[r]->() WITH r LIMIT 25 DELETE r")
    assert db.load(ROWS).created == 25
    assert_holds(db, ROWS)


def test_one_row_repeated_over_several_batches_is_there_as_often_as_in_the_file(db):
    rows = ROWS.iloc[[0] * 250]
    assert [db.load(rows.head(count)).created for count in (100, 250, 200)] == [100, 150, 0]


def test_a_load_that_stops_at_any_statement_is_completed_by_running_it_again(db):
    class Stop(BaseException):
        pass

    def load_until(name, last):
        calls = iter(range(last))

        def count(*_):
            if next(calls, None) is None:
                raise Stop

        try:
            load(lambda: Watched(db.driver, count), rows, Options(relationship_type=name))
        except Stop:
            return False
        return True

    rows, stopped = ROWS.head(100), 0
    while not load_until("LINK", stopped):
        db.load(rows)
        assert_holds(db, rows)
        cypher(db.driver, "MATCH (n) DETACH DELETE n")
        stopped += 1
    assert stopped > 10


KILLED_LOADER = """
import os, signal, sys, tempomatch as tm
from tempomatch_loaders.graph import load
load.BATCH, create, batches = 70, load.create, []
def dying(*arguments):
    batches.append(create(*arguments))
    if len(batches) == 3:
        os.kill(os.getpid(), signal.SIGKILL)
load.create = dying
tm.connect().load(sys.argv[1])
"""


def test_a_killed_load_is_completed_by_running_it_again(db, tmp_path):
    ROWS.to_csv(file := tmp_path / "rows.csv", index=False)
    assert subprocess.run([sys.executable, "-c", KILLED_LOADER, file], check=False).returncode == -9
    incomplete = "LINK is incomplete: a load of rows.csv was stopped"
    other = db.load(ROWS.head(1)).created
    assert incomplete in db.match(relationship_type="LINK", gamma=1, algorithm="greedy").notes[0]
    query = "MATCH (source)-[r:LINK]->(target) RETURN source, target, r.time AS time"
    assert incomplete in db.read(query=query).notes[0]
    assert incomplete in db.inspect()["notes"][0][0]
    assert db.load(file).created == 300 - 2 * 70 - other
    assert db.read(relationship_type="LINK").notes == ()
    assert_holds(db, ROWS)


def test_loads_at_once_duplicate_neither_nodes_nor_rows(db):
    types = ["LINK", "LINK", "LINK", "OTHER"]
    with ThreadPoolExecutor(4) as pool:
        done = list(pool.map(lambda name: db.load(ROWS, relationship_type=name), types))
    assert sum(each.created for each in done) == 600
    assert_holds(db, ROWS)


def test_a_type_remembers_how_it_was_loaded(db):
    rows = pd.DataFrame({"source": ["7", "x"], "target": "y", "time": [1, 5], "to": [3, 6]})
    layout = {"label": "P", "key": "name", "time_property": "at", "end_time_property": "until"}
    db.load(rows, end_time="to", **layout)
    db.load(pd.DataFrame({"source": [7], "target": 8, "time": 9}))
    found = db.gamma_edges(relationship_type="LINK", gamma=1)[["source", "target", "slot"]]
    assert found.to_numpy().tolist() == [["7", "y", 1], ["7", "y", 2], ["x", "y", 5], ["7", "8", 9]]


def test_an_integer_id_is_the_same_vertex_in_a_later_file_of_text_ids(db):
    db.load(pd.DataFrame({"source": [7], "target": 8, "time": 1}))
    later = pd.DataFrame({"source": ["7"], "target": "007", "time": 2})
    assert [db.load(later).created for _ in range(2)] == [1, 0]
    assert set(cypher(db.driver, STORED)) == {(7, 8, 1), (7, "007", 2)}


def test_a_type_whose_intervals_are_gone_is_read_as_points(db):
    db.load(ROWS.assign(to=9), end_time="to")
    cypher(db.driver, "MATCH ()-[r]->() DELETE r")
    link(db.driver, 1)
    assert len(db.read(relationship_type="LINK")) == 1


def test_a_type_that_was_emptied_can_be_loaded_in_another_way(db):
    db.load(ROWS, time_property="at")
    cypher(db.driver, "MATCH ()-[r]->() DELETE r")
    db.load(ROWS)
    assert_holds(db, ROWS)


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        (ROWS.assign(time="2024-01-01"), {}, "Each time in these rows is a date, but"),
        (ROWS, {"key": "name"}, "loaded with --key id, not name"),
        (ROWS, {"relationship_type": ["A", "B"]}, "writes one type"),
        (ROWS, {"relationship_type": "MET", "time_property": "at"}, "have no property 'at'"),
        (ROWS, {"relationship_type": "NEW", "end_time_property": "to"}, "not intervals"),
        (ROWS, {"relationship_type": "NEW", "resolution": 5}, "--resolution is for positions"),
        (ROWS, {"relationship_type": "NEW", "time": "when"}, "when"),
        (ROWS.assign(time=[*range(299), None]), {"relationship_type": "NEW"}, "skip.bad.rows"),
    ],
)
def test_a_load_that_cannot_be_done_writes_nothing(db, rows, options, message):
    db.load(ROWS.head(3))
    link(db.driver, 1, type="MET")
    before = snapshot(db.driver)
    with pytest.raises(tm.InputError, match=message):
        db.load(rows, **options)
    assert snapshot(db.driver) == before


def test_positions_are_loaded_as_the_links_within_a_radius(db):
    places = pd.DataFrame(
        {"id": [1, 2, 3] * 2, "time": [0] * 3 + [1] * 3, "x": [0, 1, 9] * 2, "y": 0}
    )
    db.load(places, radius=2)
    assert sorted(cypher(db.driver, STORED)) == [(1, 2, 0), (1, 2, 1)]


def test_a_batch_whose_answer_is_lost_is_neither_doubled_nor_miscounted(db):
    graph = LosingAnswers(db.driver)
    assert load(lambda: graph, ROWS, Options()).created == 300
    assert graph.lost >= 5
    assert_holds(db, ROWS)


def test_a_key_with_a_plain_index_is_used_as_it_is_unless_two_nodes_share_it(db):
    cypher(db.driver, "CREATE INDEX FOR (n:Entity) ON n.id")
    assert "may create a node twice" in db.load(ROWS).notes[-1]
    assert_holds(db, ROWS)
    cypher(db.driver, "CREATE (:Entity {id: 1})")
    with pytest.raises(tm.DatabaseError, match="2 Entity nodes have 1"):
        db.load(ROWS)


def test_a_user_who_may_not_change_the_schema_loads_with_what_is_there(db):
    def forbid(text, _):  # The Community edition has no roles.
        if text.startswith(("CREATE CONSTRAINT", "CREATE RANGE INDEX")):
            raise refusal(
                "Neo.ClientError.Security.Forbidden", "Schema operations are not allowed."
            )

    def notes(rows):
        return " ".join(load(lambda: Watched(db.driver, forbid), rows, Options()).notes)

    first = notes(ROWS.head(50))
    assert all(lack in first for lack in ("node twice", "must run alone", "every window scans"))
    cypher(db.driver, "CREATE CONSTRAINT FOR (n:Entity) REQUIRE n.id IS UNIQUE")
    assert "constraint" not in notes(ROWS)
    assert_holds(db, ROWS)


def test_weights_requests_and_lengths_are_loaded_once_and_used_as_loaded(db):
    rows = pd.DataFrame({"source": "b", "target": ["a", "c", "c"], "time": "2024-03-01T09:00"})
    rows = rows.assign(w=[1.5, 2, 3], ask=["x", None, "y"], takes=["90m", "1d", "30m"])
    columns = {"weight": "w", "request": "ask", "length": "takes"}
    assert [db.load(rows, **columns, weight_property="worth").created for _ in "12"] == [3, 0]
    stored = "MATCH ()-[r {worth: 1.5}]->() RETURN r.request, r.length = duration('PT90M')"
    assert cypher(db.driver, stored) == [("x", True)]
    result = db.match(relationship_type="LINK")
    pd.testing.assert_frame_equal(result.pairings, tm.match(rows, **columns).pairings)
    assert "Each weight is the property 'worth' of LINK, as loaded." in result.notes
    assert db.read(relationship_type="LINK", weight="count").weight is None
    with pytest.raises(tm.InputError, match="LINK was loaded with --weight"):
        db.load(rows[["source", "target", "time"]])


def test_the_two_sides_of_bipartite_rows_stay_apart(db):
    rows = pd.DataFrame({"source": [1, 2], "target": [1, 2], "time": 0})
    done = [db.load(rows, bipartite=True, label="User,Film") for _ in "12"]
    assert [(one.created, one.loops) for one in done] == [(2, 0), (0, 0)]
    result = db.match(relationship_type="LINK", gamma=1, write="run")
    assert listed(result.pairings) == listed(db.pairings("run")) == [(1, 1), (2, 2)]
    assert value(db.driver, "RETURN COUNT { (:User)-[:MATCHED]->(:Film) }") == 2
    db.verify(run="run")


def test_wishes_are_loaded_without_a_time_and_may_be_joined_by_timed_rows(db):
    wishes = pd.DataFrame({"source": ["b", "b"], "target": ["a", "a"]})
    assert [db.load(wishes.head(count)).created for count in (1, 2, 2)] == [1, 1, 0]
    db.load(pd.DataFrame({"source": ["c"], "target": "d", "time": 1}))
    result = db.match(relationship_type="LINK", gamma=1, start=0, end=5)
    assert sorted(listed(result.pairings)) == [("b", "a"), ("b", "a"), ("c", "d")]


def test_visits_are_loaded_from_persons_to_places_and_read_as_visits(db):
    rows = pd.DataFrame({"id": [1, 2, 3], "room": ["1", "1", "x"], "start": 0, "end": 2})
    assert [db.load(rows, place="room", label="Person").created for _ in "12"] == [3, 0]
    assert value(db.driver, "RETURN COUNT { (:Person)-[:LINK]->(:Place {id: '1'}) }") == 2
    assert listed(db.gamma_edges(relationship_type="LINK", gamma=2)) == [(1, 2)]
