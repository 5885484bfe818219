import pytest

import tempomatch as tm
from tests.support.graphs import cypher, snapshot

MAILS = "MATCH (a:Person)-[:SENT]->(mail)-[:TO]->(b:Person) "
NODES = MAILS + "RETURN a AS source, b AS target, mail.day AS time"
IDS = MAILS + "RETURN a.name AS source, b.name AS target, mail.day AS time"
MATCHED = "MATCH (a)-[m:MATCHED]-(b) WHERE a.name < b.name RETURN a.name, b.name, m.slot"


@pytest.fixture(autouse=True)
def _mails(db):
    cypher(
        db.driver,
        """CREATE (ann:Person {name: 'ann'}), (bob:Person {name: 'bob'}), (cy:Person {name: 'cy'}),
        (ann)-[:SENT]->(first:Mail {day: 1})-[:TO]->(bob), (first)-[:TO]->(cy),
        (bob)-[:SENT]->(:Mail {day: 2})-[:TO]->(ann)""",
    )


@pytest.mark.parametrize(
    "options",
    [
        {"query": NODES},
        {"query": NODES + "; ", "key": "name"},
        {"query": NODES + " // a comment"},
        {"query": f"{NODES} UNION {NODES}"},
        {"query": IDS, "label": "Person", "key": "name"},
    ],
)
def test_the_rows_of_a_query_are_matched_and_written_back(db, options):
    result = db.match(**options, gamma=2, write="mail")
    assert (result.timed_edges, result.size) == (3, 1)
    assert cypher(db.driver, MATCHED) == [("ann", "bob", 1)]
    db.verify(run="mail")


def test_a_query_of_ids_needs_label_and_key_only_to_write(db):
    assert db.match(query=IDS, gamma=2).pairings["source"].tolist() == ["ann"]
    with pytest.raises(tm.InputError, match="with label and key"):
        db.match(query=IDS, gamma=2, write="mail")
    with pytest.raises(tm.InputError, match="'ann', which 0 nodes"):
        db.match(query=IDS, gamma=2, write="mail", label="Mail", key="name")


@pytest.mark.parametrize("time", ["day", "day + 0.5", "[day]", "date('2024-01-0' + day)"])
def test_a_query_may_return_columns_whose_types_cypher_knows(db, time):
    query = f"UNWIND range(1, 4) AS day RETURN 'a' AS source, 7 AS target, {time} AS time"
    assert db.match(query=query, gamma=2).size == 2


def test_a_query_may_return_intervals_and_no_rows(db):
    intervals = db.match(query=NODES + ", 5 AS until", end_time_property="until", gamma=4)
    assert intervals.size == 1
    assert db.match(query=NODES + " LIMIT 0", gamma=1, write="none").size == 0
    db.verify(run="none")


@pytest.mark.parametrize("write", [None, "run"])
@pytest.mark.parametrize(
    "query",
    [
        "MATCH (a:Person) SET a.seen = true RETURN a AS source, a AS target, 1 AS time",
        "MATCH (a:Mail) CALL (a) { DETACH DELETE a } RETURN 1 AS source, 2 AS target, 1 AS time",
        "CALL db.createLabel('New') RETURN 1 AS source, 2 AS target, 1 AS time",
        NODES + " } CREATE (:Extra) WITH * CALL () { RETURN 1 AS one",
    ],
)
def test_a_query_that_writes_is_refused(db, query, write):
    before = snapshot(db.driver)
    with pytest.raises(tm.InputError, match="must only read"):
        db.match(query=query, gamma=1, write=write)
    assert snapshot(db.driver) == before


@pytest.mark.parametrize(
    ("query", "message"),
    [
        (MAILS + "RETURN a AS source, b AS target", "`time` not defined"),
        ("MATCH (a RETURN a", "Invalid input 'RETURN'"),
        (MAILS + "RETURN a AS source, b.name AS target, 1 AS time", "returns NODE and STRING"),
        (MAILS + "RETURN a AS source, null AS target, 1 AS time", "3 of .* no source or no target"),
        (MAILS + "RETURN a AS source, b AS target, mail.at AS time", "3 of .* with no 'time'"),
    ],
)
def test_a_query_that_returns_something_else_is_explained(db, query, message):
    with pytest.raises(tm.InputError, match=message):
        db.match(query=query, gamma=1)


def test_a_query_and_a_type_are_not_taken_together(db):
    with pytest.raises(tm.InputError, match="takes the place of"):
        db.match(query=NODES, relationship_type="SENT", gamma=1)
