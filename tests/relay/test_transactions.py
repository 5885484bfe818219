import neo4j
import pytest
from neo4j.exceptions import Neo4jError

from tempomatch.relay.columns import BATCH_ROWS
from tests.support.relay import CREATE, SMALL

STATS = "CALL tempomatch.matching.stats({relationshipType: 'LINK', gamma: 2})"
WRITE = "CALL tempomatch.matching.write({relationshipType: 'LINK', gamma: 2, run: 'plan'})"
EDGES = "MATCH (source)-[link:LINK]->(target)"
COLUMNS = "RETURN source, target, link.time AS time"


def test_a_procedure_sees_uncommitted_data_and_a_rollback_undoes_its_write(cypher):
    with cypher.driver.session() as session, session.begin_transaction() as transaction:
        transaction.run(CREATE, rows=[list(row) for row in SMALL])
        assert transaction.run(WRITE).single()["relationshipsWritten"] == 3
        assert transaction.run("RETURN COUNT { ()-[:MATCHED]->() }").single().value() == 3
        assert cypher.count("()") == 0
        transaction.rollback()
    assert cypher.count("()") == 0


def test_a_later_failure_of_the_query_leaves_the_old_run(cypher):
    cypher.create()
    cypher.one("matching.write", gamma=1, run="plan")
    with pytest.raises(Neo4jError, match="zero"):
        cypher(f"{WRITE} YIELD size RETURN 1 / (size - 3)")
    assert cypher.count("()-[:MATCHED]->()") == 6


def test_a_read_transaction_can_match_but_not_write(cypher):
    cypher.create()
    with cypher.driver.session(default_access_mode=neo4j.READ_ACCESS) as session:
        assert session.run(STATS).single()["size"] == 3
        with pytest.raises(Neo4jError, match=r"(?i)not allowed"):
            session.run(WRITE).consume()
    assert cypher.count("()") == 4


def test_a_query_that_writes_is_refused_in_every_mode(cypher):
    cypher.create()
    writers = [
        f"{EDGES} SET source.seen = true {COLUMNS}",
        f"{EDGES} CALL (source) {{ SET source.seen = true }} IN TRANSACTIONS {COLUMNS}",
        f"CALL db.createLabel('Seen') {EDGES} {COLUMNS}",
    ]
    for query in writers:
        assert "must only read" in cypher.refusal("matching.stats", query=query, gamma=2)
        assert "must only read" in cypher.refusal("matching.write", query=query, gamma=2, run="x")
    assert cypher.count("(n) WHERE n.seen OR n:TempomatchRun") == 0


def test_a_query_that_fails_as_it_runs_gives_neo4js_message_and_status(cypher):
    cypher.create()
    query = f"{EDGES} RETURN source, target, 1 / (link.time - 5) AS time"
    with pytest.raises(Neo4jError, match="by zero") as raised:
        cypher.call("matching.stats", query=query, gamma=2)
    assert raised.value.code == "Neo.ClientError.Statement.ArithmeticError"


def test_a_query_cannot_call_the_procedures_again(cypher):
    query = """
        CALL tempomatch.gammaEdges.stream({relationshipType: 'LINK', gamma: 2})
        YIELD source, target, start RETURN source, target, start AS time
    """
    assert "cannot call another" in cypher.refusal("matching.stats", query=query, gamma=1)


def test_a_procedure_seeks_the_index_of_a_large_type_though_it_may_not_list_indexes(cypher):
    cypher(
        "CREATE (a), (b) FOREACH (time IN range(1, 6000) | CREATE (a)-[:MANY {time: time}]->(b))"
    )
    cypher("CREATE INDEX FOR ()-[many:MANY]-() ON many.time")
    cypher("CALL db.awaitIndexes()")
    window = {"relationshipType": "MANY", "start": 10, "end": 20, "gamma": 1}
    assert len(cypher.call("gammaEdges.stream", **window)) == 10
    statements = cypher("CALL db.stats.retrieve('QUERIES') YIELD data RETURN data.query AS text")
    reads = [
        row["text"] for row in statements if "`MANY`" in row["text"] and "$limit" in row["text"]
    ]
    assert reads
    assert all("USING INDEX" in text for text in reads)


def test_a_node_that_is_deleted_during_a_stream_gives_an_error_that_drivers_retry(cypher):
    cypher("CREATE (:Early)-[:LINK {time: range(0, $rows)}]->(:Early)", rows=BATCH_ROWS)
    cypher("CREATE (:Late)-[:LINK {time: $rows + 1}]->(:Late)", rows=BATCH_ROWS)
    with cypher.driver.session() as session:
        result = session.run(
            "CALL tempomatch.gammaEdges.stream({relationshipType: 'LINK', gamma: 1}) "
            "YIELD slot RETURN slot"
        )
        assert result.peek()["slot"] == 0
        cypher("MATCH (late:Late) DETACH DELETE late")
        with pytest.raises(Neo4jError, match="was deleted while tempomatch used it") as raised:
            result.value()
    assert raised.value.is_retryable()
    assert "java" not in raised.value.message
