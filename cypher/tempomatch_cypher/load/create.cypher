// Each vertex is looked up once a batch. $source and $target are positions in $ids.
UNWIND range(0, size($ids) - 1) AS position
MERGE (n:`<label>` {`<key>`: $ids[position]})
WITH n ORDER BY position
WITH collect(n) AS nodes
UNWIND range(0, size($time) - 1) AS i
WITH i, nodes[$source[i]] AS a, nodes[$target[i]] AS b
CREATE (a)-[:`<type>` {`<time>`: <start><end>}]->(b)
