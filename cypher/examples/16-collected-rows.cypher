// Match rows that the query has built itself, where a meeting between the offices is worth more.
MATCH (a:Person)-[met:MET]->(b:Person)
WITH collect({
  source: a, target: b, time: met.on, weight: CASE a.office WHEN b.office THEN 1 ELSE 5 END
}) AS rows
CALL tempomatch.matching.write({rows: rows, key: 'name', gamma: 2, run: 'mixing'})
YIELD size, totalWeight
RETURN size, totalWeight
