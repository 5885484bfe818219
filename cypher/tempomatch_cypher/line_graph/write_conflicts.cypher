UNWIND range(0, size($first) - 1) AS i
MATCH (a) WHERE elementId(a) = $first[i]
MATCH (b) WHERE elementId(b) = $second[i]
CREATE (a)-[:`<type>` {run: $run}]->(b)
