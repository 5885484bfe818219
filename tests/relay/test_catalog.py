"""The procedures that read runs and describe the graph."""

import pytest
from neo4j.exceptions import Neo4jError

import tempomatch as tm
from tempomatch.store import staging
from tests.support.relay import by_id, triples

JOB = {"gamma": 2, "algorithm": "greedy"}
DATES = (
    "MATCH ()-[r:LINK]->() SET r.on = date('2024-04-01') + duration({days: r.time}) REMOVE r.time"
)


def test_a_run_of_any_type_streams_as_its_job_does(cypher):
    cypher.create()
    cypher(DATES)
    job = JOB | {"timeProperty": "on"}
    cypher.one("matching.write", **job, run="plan", writeRelationshipType="ODD `TYPE")
    rows = cypher("CALL tempomatch.runs.stream('plan')")
    assert by_id(rows) == by_id(cypher.call("matching.stream", **job)) != []
    with pytest.raises(Neo4jError, match="no run named 'other'"):
        cypher("CALL tempomatch.runs.stream({run: 'other'})")


def test_a_staged_run_and_an_empty_one_are_streamed_and_verified(lts, monkeypatch):
    lts.create()
    monkeypatch.setattr(staging, "MOST_AT_ONCE", 1)
    tm.connect(lts.driver).match(relationship_type="LINK", write="staged", stage=True, **JOB)
    assert lts.count("()-[{run: 'staged'}]->()") == 0
    lts.one("matching.write", gamma=9, run="empty")
    for name, size in (("staged", 3), ("empty", 0)):
        assert len(lts("CALL tempomatch.runs.stream($name)", name=name)) == size
        (verdict,) = lts("CALL tempomatch.runs.verify($name)", name=name)
        assert verdict == {"name": name, "valid": True, "size": size, "violation": None}


def test_a_run_is_verified_against_the_graph_as_it_is_now(cypher):
    cypher.create()
    cypher.one("matching.write", **JOB, run="plan")
    cypher("MATCH ()-[link:LINK {time: 6}]->() DELETE link")
    (verdict,) = cypher("CALL tempomatch.runs.verify('plan')")
    assert verdict["valid"] is False
    assert "(a with b) is no candidate" in verdict["violation"]


def test_the_configuration_of_a_run_repeats_it_with_its_type_and_suits_the_other_modes(lts):
    lts.create()
    lts.one("matching.write", **JOB, run="plan", writeRelationshipType="PAIRED")
    (run,) = lts("CALL tempomatch.runs.list()")
    assert (run["totalWeight"], run["weightBound"]) == (run["size"], run["upperBound"])
    again = lts.one("matching.write", **run["configuration"], run="plan")
    assert (again["relationshipsDeleted"], lts.count("()-[:PAIRED]->()")) == (3, 3)
    stats = lts.one("matching.stats", **run["configuration"])
    assert "writeRelationshipType has no effect" in stats["notes"][0]


def test_inspect_offers_a_call_that_runs(cypher):
    assert cypher("CALL tempomatch.inspect()") == []
    cypher.create()
    cypher(DATES)
    cypher("CREATE (:Entity)-[:KNOWS]->(:Entity)")
    cypher('MATCH (a)-[r:LINK]->(b) CREATE (a)-[:`IT\'S "ODD"` {at: r.on}]->(b)')
    found = {row["relationshipType"]: row for row in cypher("CALL tempomatch.inspect()")}
    assert found.pop("KNOWS")["call"] is None
    assert len(found) == 2
    for row in found.values():
        assert (row["rows"], row["vertices"], row["timeKind"]) == (8, 4, "date")
        assert cypher(row["call"])[0]["size"] == 3
    assert len(triples(cypher.call("matching.stream", **found["LINK"]["configuration"]))) == 3
    assert cypher.one("inspect", end="2024-04-04")["rows"] == 4


def test_inspect_offers_to_pair_those_who_visit_one_place(lts):
    lts("""
        CREATE (cafe:Place {id: 'cafe'})
        FOREACH (id IN ['ann', 'bo', 'cy'] |
          CREATE (:Person {id: id})-[:VISITS {start: size(id), end: 8}]->(cafe))
    """)
    (row,) = lts("CALL tempomatch.inspect()")
    pairs = triples(lts.call("matching.stream", **row["configuration"], algorithm="greedy"))
    assert pairs
    assert all("cafe" not in pair for pair in pairs)
