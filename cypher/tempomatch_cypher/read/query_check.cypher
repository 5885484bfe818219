// Neo4j refuses to plan an EXISTS that writes, whatever the transaction may do.
EXPLAIN RETURN EXISTS {
  CALL () {
<query>
  }
  RETURN <columns>
} AS found
