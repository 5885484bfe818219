// The least and the greatest time. Values sort by type first, so if these two are of one kind,
// all are. With an index, each is one step.
CALL () {
  MATCH (a<labels>)-[r:`<type>`]->(b<targets>)
  <hint>
  WHERE r.`<time>` IS NOT NULL
  RETURN r.`<time>` AS first ORDER BY first LIMIT 1
}
CALL () {
  MATCH (a<labels>)-[r:`<type>`]->(b<targets>)
  <hint>
  WHERE r.`<time>` IS NOT NULL
  RETURN r.`<time>` AS last ORDER BY last DESC LIMIT 1
}
UNWIND [first, last] AS time
RETURN valueType(time) AS type, <ticks> AS ticks
