// Add the nodes of one label to `nodes`. Without a constraint, several may have one id.
CALL () {
  UNWIND range(0, size($ids[<side>]) - 1) AS position
  MERGE (n:`<label>` {`<key>`: $ids[<side>][position]})
  WITH position, head(collect(n)) AS n ORDER BY position
  RETURN collect(n) AS found
}
WITH <before> + found AS nodes
