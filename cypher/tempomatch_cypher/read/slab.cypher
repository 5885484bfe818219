// The earliest relationships of a range, as three columns in one record. The index gives both
// the order and the times. Integer ids are much cheaper than element ids, and they are
// exchanged for those in the same transaction.
MATCH (a<labels>)-[r:`<type>`]->(b<targets>)
<hint>
WHERE r.`<time>` >= <first> AND r.`<time>` <= <last>
WITH a, b, r.`<time>` AS time ORDER BY time LIMIT $limit
RETURN collect(id(a)) AS source, collect(id(b)) AS target, collect(<ticks>) AS time,
  max(<zone>) AS zone
