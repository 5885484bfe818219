"""Call the Cypher procedures."""

import time
from dataclasses import dataclass

import neo4j
import pytest

# With gamma 2 the candidates are ab@1, bc@2, cd@2 and ab@5. The optimum leaves out bc@2.
SMALL = [
    *(("a", "b", time) for time in (1, 2, 5, 6)),
    *(("b", "c", time) for time in (2, 3)),
    *(("c", "d", time) for time in (2, 3)),
]
CREATE = """
UNWIND $rows AS row
MERGE (a:Entity {id: row[0]}) MERGE (b:Entity {id: row[1]})
CREATE (a)-[:LINK {time: row[2]}]->(b)
"""
# A tangle of 30,000 timed edges, on which no search proves its answer soon.
ENDLESS = {
    "query": """
        UNWIND range(1, 30000) AS n
        RETURN n * n % 1009 % 300 AS source, n * n * n % 9973 % 300 AS target, n / 200 AS time
    """,
    "delta": 4,
    "timeLimit": 600,
}


@dataclass
class Cypher:
    driver: neo4j.Driver

    def __call__(self, statement, /, **parameters):
        with self.driver.session() as session:
            return [dict(record) for record in session.run(statement, parameters)]

    def create(self, rows=SMALL):
        self(CREATE, rows=[list(row) for row in rows])

    def call(self, procedure, /, **configuration):
        """The rows of a procedure, on the LINK relationships unless there is a query."""
        where = {} if "query" in configuration else {"relationshipType": "LINK"}
        return self(f"CALL tempomatch.{procedure}($given)", given=where | configuration)

    def one(self, procedure, /, **configuration):
        (row,) = self.call(procedure, **configuration)
        return row

    def refusal(self, procedure, /, **configuration):
        with pytest.raises(neo4j.exceptions.Neo4jError) as raised:
            self.call(procedure, **configuration)
        return raised.value.message

    def count(self, pattern):
        return self(f"MATCH {pattern} RETURN count(*) AS count")[0]["count"]


def triples(rows, time="start"):
    return [(row["source"]["id"], row["target"]["id"], row[time]) for row in rows]


def by_id(rows):
    """The driver's nodes are equal only within one result."""
    return [row | {end: row[end]["id"] for end in ("source", "target")} for row in rows]


def terminate(cypher):
    """Terminate every other query."""
    cypher("""
        SHOW TRANSACTIONS YIELD transactionId AS id, currentQuery
        WHERE NOT currentQuery CONTAINS 'SHOW TRANSACTIONS'
        TERMINATE TRANSACTIONS id YIELD message RETURN message
    """)


def eventually(condition, seconds=90):
    """The first true value of `condition`."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.05)
    return value
