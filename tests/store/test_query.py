from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

import tempomatch as tm
from tests.support.graphs import cypher, listed, snapshot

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


def test_a_query_is_read_with_its_end_weight_request_and_length(db):
    assert db.match(query=NODES + ", 9 AS end", gamma=1, algorithm="greedy").size == 8
    offers = NODES + ", 9 AS end, size(b.name) AS weight, b.name AS request, 2 AS length, 0 AS note"
    result = db.match(query=offers, key="name", write="run")
    assert (result.size, result.total_weight) == (3, 8)
    assert set((result.pairings["end"] - result.pairings["start"]).tolist()) == {2}
    assert "The query has columns that are not read: note." in result.notes
    db.verify(run="run")


def test_a_column_that_is_all_null_is_noted_and_left_out(db):
    stream = db.read(query=NODES + ", null AS end, null AS weight", key="name")
    assert (stream.end, stream.weight) == (None, None)
    assert [note for note in stream.notes if "no value in its column" in note] == [*stream.notes]
    assert len(stream.notes) == 2


def test_a_label_leaves_out_the_rows_of_other_nodes(db):
    cypher(db.driver, "MATCH (n:Person) WHERE n.name <> 'cy' SET n:Staff")
    assert db.read(query=NODES, label="Staff", key="name").vertices.tolist() == ["ann", "bob"]
    assert "'cy' that no Staff node has" in db.read(query=IDS, label="Staff", key="name").notes[0]


@pytest.mark.parametrize(
    ("query", "message"),
    [
        (NODES.replace("SENT", "SNET"), "type SNET, which the database lacks.* are: MATCHED, SENT"),
        (NODES.replace("a:Person", "a:Persn"), "label Persn, which the database lacks"),
        (NODES.replace("(mail)", "(mail {dya: 1})"), "property dya, which the database lacks"),
    ],
)
def test_a_mistyped_name_does_not_replace_a_good_run(db, query, message):
    db.match(query=NODES, gamma=2, write="mail")
    with pytest.raises(tm.InputError, match=message):
        db.match(query=query, gamma=2, write="mail")
    assert cypher(db.driver, MATCHED) == [("ann", "bob", 1)]


def test_a_property_that_nothing_has_yet_is_only_noted_if_there_are_rows(db):
    stream = db.read(query=NODES.replace("RETURN", "WHERE mail.recalled IS NULL RETURN"))
    assert len(stream) == 3
    assert "The query names what the database lacks: property recalled." in stream.notes


def test_parameters_stay_values_and_are_stored_with_the_run(db):
    cypher(db.driver, "MATCH (n {name: 'cy'}) SET n.name = $name", name="O'Brien")
    where = """WHERE b.name = $limit AND $day = date('2024-03-01') AND $span = duration('P1DT1H')
        AND $at = datetime('2024-03-01T09:00[Europe/Paris]') RETURN"""
    at = datetime(2024, 3, 1, 9, tzinfo=ZoneInfo("Europe/Paris"))
    values = {"limit": "O'Brien", "day": date(2024, 3, 1), "span": timedelta(hours=25), "at": at}
    job = {"query": NODES.replace("RETURN", where), "key": "name", "gamma": 1}
    assert listed(db.match(**job, parameters=values, write="run").pairings) == [("O'Brien", "ann")]
    db.verify(run="run")
    with pytest.raises(tm.InputError, match=r"(?s)Expected parameter.*a value in parameters"):
        db.match(**job, parameters='{"day": {"$date": "2024-03-01"}}')


def test_maps_of_nodes_are_matched_written_back_and_verified(db):
    ann, bob, cy = (
        node for (node,) in cypher(db.driver, "MATCH (n:Person) RETURN n ORDER BY n.name")
    )
    at = datetime(2024, 3, 1, tzinfo=UTC)
    rows = [{"source": ann, "target": b, "time": at, "weight": w} for b, w in ((bob, 2), (cy, 1))]
    result = db.match(rows=rows, key="name", gamma=1, write="run")
    assert listed(result.pairings, "start", "weight") == [("ann", "bob", at, 2)]
    cypher(db.driver, "MATCH (n {name: 'cy'}) DETACH DELETE n")
    db.verify(run="run")
    with pytest.raises(tm.InputError, match="Only a Cypher procedure can pass a node"):
        db.read(query=NODES, parameters={"who": ann})


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"query": NODES, "weight": "score"}, r"no column 'score' \(weight\)"),
        ({"query": NODES, "request_property": "ask"}, "no column 'ask'"),
        ({"query": NODES, "rows": []}, "rows has no use"),
        ({"query": IDS, "key": "name"}, "key has no use alone"),
        ({"query": IDS, "capacity_property": "day"}, "this job needs nodes"),
        ({"query": NODES, "bipartite": True, "key": "name"}, "such as ann are both: 2"),
        ({"query": NODES + ", 2 AS end", "place": "Person", "bipartite": True}, "has no use"),
        ({"rows": [{"source": 1, "target": 2}]}, "no map with the key time"),
        ({"relationship_type": "SENT", "parameters": {"a": 1}}, "parameters has no use"),
        ({"relationship_type": "SENT", "weight": "w"}, "give weight_property='w'"),
        ({"availability": "free.csv"}, "neither a query nor a file"),
        ({"availability": NODES, "time_property": "at"}, "time_property has no use"),
    ],
)
def test_an_option_that_a_source_cannot_honour_is_refused(db, options, message):
    with pytest.raises(tm.InputError, match=message):
        db.gamma_edges(**options, gamma=1)
