UNWIND range(0, size($slot) - 1) AS i
MATCH (a) WHERE elementId(a) = $source[i]
MATCH (b) WHERE elementId(b) = $target[i]
CREATE (a)-[:`<type>` {run: $run, start: <start>, end: <end>, slot: $slot[i]<more>}]->(b)
RETURN count(*) AS count
