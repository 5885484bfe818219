// Each vertex is looked up once a batch. $source and $target are positions in `nodes`.
<vertices>
UNWIND range(0, size($time) - 1) AS i
WITH i, nodes[$source[i]] AS a, nodes[$target[i]] AS b
CREATE (a)-[:`<type>` {`<time>`: <start><more>}]->(b)
