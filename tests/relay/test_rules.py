"""Weights, rules, calendars and plans, as a Cypher user gives them."""

from datetime import date
from itertools import combinations

import pytest
from neo4j.time import Duration

from tests.support.relay import by_id, triples

# Three days on which a could meet b or c. Only b is worth 5, and every day is a request.
MEETINGS = """
CREATE (a:Entity {id: 'a'}), (b:Entity {id: 'b'}), (c:Entity {id: 'c'})
FOREACH (day IN [1, 2, 3] |
  CREATE (a)-[:LINK {time: day, worth: 5, topic: 'plans'}]->(b),
         (a)-[:LINK {time: day, worth: 1.5, topic: 'day ' + day}]->(c))
"""
WEIGHED = {"gamma": 1, "weightProperty": "worth"}
WISH = """
CREATE (ann:Person {id: 'ann'})-[:WISHES]->(bo:Person {id: 'bo'})
WITH ann, bo, date('2024-04-01') AS day
UNWIND [[ann, '09:30', '11:00'], [bo, '09:00', '10:30']] AS free
WITH free[0] AS who, [at IN free[1..] | localdatetime({date: day, time: localtime(at)})] AS span
CREATE (who)-[:FREE {since: span[0], until: span[1]}]->(:Diary)
"""
FREE = "MATCH (vertex)-[free:FREE]->() RETURN vertex, free.since AS start, free.until AS end"


@pytest.fixture
def meetings(lts):
    lts(MEETINGS)
    return lts


def test_weights_and_requests_are_columns_of_streams_stats_and_runs(cypher):
    cypher(MEETINGS)
    job = WEIGHED | {"requestProperty": "topic", "algorithm": "milp"}
    rows = cypher.call("matching.stream", **job)
    assert sorted(row["weight"] for row in rows) == [1.5, 1.5, 5]
    assert [row["request"] for row in rows if row["weight"] == 5] == ["plans"]
    written = cypher.one("matching.write", **job, run="plan")
    (run,) = cypher("CALL tempomatch.runs.list()")
    for row in (written, run, cypher.one("sweep.stream", **job)):
        assert (row["size"], row["totalWeight"], row["weightBound"]) == (3, 8, 8)
    assert by_id(cypher("CALL tempomatch.runs.stream('plan')")) == by_id(rows)
    assert cypher("CALL tempomatch.runs.verify('plan')")[0]["valid"]
    assert sum(row["weight"] for row in cypher.call("gammaEdges.stream", **WEIGHED)) == 19.5


def test_a_plain_job_has_null_weights_and_its_size_as_total(meetings):
    job = {"gamma": 1, "algorithm": "greedy"}
    rows = meetings.call("matching.stream", **job)
    assert {(row["weight"], row["request"]) for row in rows} == {(None, None)}
    for procedure in ("matching.stats", "sweep.stream"):
        assert meetings.one(procedure, **job)["totalWeight"] == 3


@pytest.mark.parametrize(
    ("rule", "total"),
    [
        ({}, 15),
        ({"maxPerPair": 1}, 6.5),
        ({"maxPerPair": ["2", "1/2"]}, 11.5),
        ({"maxPerVertex": "2"}, 10),
        ({"capacity": 2}, 19.5),
        ({"capacity": 2, "maxAtOnce": 1}, 15),
        ({"rest": 1}, 10),
        ({"vertexRules": [{"id": "b", "max": 1}]}, 8),
        ({"busy": [{"id": "b", "start": 1, "end": 3}]}, 8),
        ({"availability": [{"vertex": "a", "start": 3, "end": 4}]}, 5),
        ({"keep": [{"source": "a", "target": "c", "start": 2, "weight": 1.5}]}, 11.5),
        ({"maxPerPair": "", "vertexRules": [], "prefer": "", "nodeLabels": []}, 15),
    ],
    ids=str,
)
def test_each_rule_reaches_every_procedure_that_solves_and_its_configuration(meetings, rule, total):
    job = WEIGHED | {"algorithm": "milp"} | rule
    stats = meetings.one("matching.write", **job, run="plan")
    assert stats["totalWeight"] == meetings.one("sweep.stream", **job)["totalWeight"] == total
    assert meetings("CALL tempomatch.runs.verify('plan')")[0]["valid"]
    (run,) = meetings("CALL tempomatch.runs.list()")
    assert meetings.one("matching.stats", **run["configuration"])["totalWeight"] == total
    assert meetings.one("matching.write", **stats["configuration"])["totalWeight"] == total


def test_eight_who_are_free_for_seven_slots_all_meet_once(lts):
    lts("UNWIND range(1, 8) AS id CREATE (:Entity {id: id})")
    free = "MATCH (vertex:Entity) RETURN vertex, 0 AS start, 7 AS end"
    rows = lts(
        "CALL tempomatch.matching.stream({availability: $free, gamma: 1, maxPerPair: 1})", free=free
    )
    assert sorted(pair[:2] for pair in triples(rows)) == list(combinations(range(1, 9), 2))


def test_a_wish_is_met_when_both_are_free(lts):
    lts(WISH)
    job = {"relationshipType": "WISHES", "availability": FREE, "gamma": "1h", "algorithm": "greedy"}
    (row,) = lts.call("matching.stream", **job)
    assert row["start"].iso_format().startswith("2024-04-01T09:30")
    assert lts.call("matching.unmet", **job) == []
    (row,) = lts.call("matching.unmet", **job, resolution="1h")
    assert (row["source"]["id"], row["target"]["id"], row["candidates"]) == ("ann", "bo", 0)
    assert "no common free time" in row["reason"]


def test_who_is_left_out_is_a_node_with_a_reason(cypher):
    cypher(MEETINGS)
    (row,) = cypher.call("matching.unpaired", **WEIGHED, algorithm="greedy")
    assert (row["vertex"]["id"], row["candidates"]) == ("c", 3)
    assert "a with b" in row["reason"]
    unmet = cypher.call("matching.unmet", **WEIGHED, requestProperty="topic", algorithm="greedy")
    assert [row["request"] for row in unmet] == ["day 1"]
    assert cypher.call("matching.unmet", **WEIGHED, algorithm="greedy") == []


def test_a_stored_run_is_explained_by_keeping_it(meetings):
    meetings.one("matching.write", **WEIGHED, algorithm="greedy", run="plan")
    (run,) = meetings("CALL tempomatch.runs.list()")
    (row,) = meetings.call("matching.unpaired", **run["configuration"], keepRun="plan")
    assert (row["vertex"]["id"], "a with b" in row["reason"]) == ("c", True)


def test_measures_say_what_a_preference_reached_and_what_was_kept(meetings):
    assert meetings.one("matching.stats", gamma=1, algorithm="greedy")["measures"] == {}
    varied = meetings.one("matching.stats", gamma=1, prefer="variety")
    assert varied["measures"] == {"differentPairs": 2}
    meetings.one("matching.write", **WEIGHED, algorithm="greedy", run="plan")
    meetings("MATCH ()-[pairing:MATCHED]->() SET pairing.confirmed = true")
    again = meetings.one(
        "matching.write", **WEIGHED, maxPerPair=1, keepRun="plan", keepBefore=2, run="plan"
    )
    assert again["measures"] == {"kept": 1, "moved": 2}
    assert (again["size"], again["relationshipsWritten"], again["relationshipsDeleted"]) == (
        2,
        1,
        2,
    )
    assert meetings.count("()-[{confirmed: true}]->()") == 1


def test_tables_may_hold_nodes(meetings):
    job = "relationshipType: 'LINK', gamma: 1, weightProperty: 'worth', algorithm: 'milp'"
    tables = """
        keep: [{source: c, target: a, start: 1}], busy: [{vertex: b, start: 2, end: 3}],
        vertexRules: [{id: c, max: 1}]
    """
    rows = meetings(f"""
        MATCH (a {{id: 'a'}}), (b {{id: 'b'}}), (c {{id: 'c'}})
        CALL tempomatch.matching.stream({{{job}, {tables}}})
        YIELD source, target, start RETURN source, target, start
    """)
    assert triples(rows) == [("c", "a", 1), ("a", "b", 3)]


def test_collected_rows_are_matched_written_and_repeated(cypher):
    cypher(MEETINGS)
    (row,) = cypher("""
        MATCH (a)-[link:LINK]->(b)
        WITH collect({source: a, target: b, time: date({year: 2024, ordinalDay: link.time}),
                      weight: link.worth}) AS rows
        CALL tempomatch.matching.write({rows: rows, gamma: 1, algorithm: 'greedy', run: 'plan'})
        YIELD totalWeight AS first, configuration
        CALL tempomatch.matching.write(configuration) YIELD totalWeight AS second
        RETURN first, second, configuration.rows = rows AS same
    """)
    assert row == {"first": 15, "second": 15, "same": True}
    stored = cypher("CALL tempomatch.runs.stream('plan')")
    assert triples(stored) == [("a", "b", date(2024, 1, day)) for day in (1, 2, 3)]
    cypher("MATCH (c {id: 'c'}) DETACH DELETE c")
    assert [run["name"] for run in cypher("CALL tempomatch.runs.list()")] == ["plan"]


def test_every_kind_of_value_reaches_a_query_as_it_was_given(cypher):
    values = """[
        date('2024-02-29'), localdatetime('2024-01-01T09:00:00.123456'),
        datetime('2024-10-27T02:30+01:00[Europe/Paris]'), datetime('2024-01-01T09:00-03:30'),
        duration('P2DT3H'),
        "O'Brien", 1.5,
        {`$node`: 'text', `$$date`: [{`$local`: '2024-01-01'}]}
    ]"""
    cypher(MEETINGS)
    query = f"""
        MATCH (source)-[link:LINK]->(target) WHERE target = $who
          AND $values = {values} AND $nothing IS NULL
        RETURN source, target, link.time AS time
    """
    (row,) = cypher(
        f"""
        MATCH (c {{id: 'c'}})
        CALL tempomatch.matching.stats({{
            query: $query, parameters: {{who: c, nothing: null, values: {values}}},
            gamma: 1, algorithm: 'greedy'
        }}) YIELD timedEdges RETURN timedEdges
        """,
        query=query,
    )
    assert row == {"timedEdges": 3}
    months = {"query": query, "parameters": {"values": Duration(months=1)}, "gamma": 1}
    assert "without months" in cypher.refusal("matching.stats", **months)


def test_a_misspelt_name_in_a_query_is_refused_and_the_run_stays(cypher):
    cypher(MEETINGS)
    cypher.one("matching.write", gamma=1, algorithm="greedy", run="plan")
    query = "MATCH (source)-[link:LNK]->(target) RETURN source, target, link.time AS time"
    assert "LNK" in cypher.refusal("matching.write", query=query, gamma=1, run="plan")
    assert cypher.count("()-[:MATCHED]->()") == 3


def test_conflicts_are_counted_only_where_pairs_of_candidates_tell_what_fits(meetings):
    assert meetings.one("matching.estimate", **WEIGHED)["conflicts"] == 3
    estimate = meetings.one("matching.estimate", **WEIGHED, maxPerPair=1)
    assert (estimate["candidates"], estimate["conflicts"]) == (6, None)
    assert "maxPerPair" in meetings.refusal("lineGraph.stats", gamma=1, maxPerPair=1)
    assert "maxPerPair" in meetings.refusal("kernel.stats", gamma=1, maxPerPair=1, k=1)


def test_rows_with_lengths_of_their_own_are_swept_without_a_gamma(meetings):
    meetings("MATCH ()-[link:LINK]->() SET link.until = link.time + 2, link.slots = 2")
    job = {"endTimeProperty": "until", "lengthProperty": "slots", "algorithm": "greedy"}
    row = meetings.one("sweep.stream", **job)
    assert (row["gamma"], row["size"]) == (None, 2)


@pytest.mark.parametrize("key", ["keep", "vertexRules", "availability", "busy", "rows"])
def test_text_from_a_caller_never_names_a_file(meetings, tmp_path, key):
    file = tmp_path / "table.csv"
    file.write_text("id,source,target,time,start,end,max\nhidden,a,b,1,1,2,1\n")
    message = meetings.refusal("matching.stats", gamma=1, **{key: str(file)})
    assert "hidden" not in message
    assert "list of maps" in message or "query" in message


@pytest.mark.parametrize(("zone", "offset"), [("EST", "-05:00"), ("ROC", "+08:00"), ("GMT+0", "Z")])
def test_a_zone_that_neo4j_knows_by_another_name_is_honoured(lts, zone, offset):
    lts("CREATE (:Entity {id: 1})-[:LINK {time: datetime('2024-04-02T12:00Z')}]->(:Entity {id: 2})")
    job = {"gamma": 1, "resolution": "1d", "timezone": zone, "algorithm": "greedy"}
    lts.one("matching.write", **job, run="plan")
    (row,) = lts(
        """
        CALL tempomatch.matching.stream($job) YIELD start MATCH ()-[written:MATCHED]->()
        RETURN toString(start) AS text, start = written.start AS same
        """,
        job=job | {"relationshipType": "LINK"},
    )
    assert row["same"]
    assert row["text"].startswith(f"2024-04-02T00:00:00{offset}")
