// A cross-check: the pairs that met on two days in a row, in plain Cypher and by the procedure.
MATCH (a)-[first:MET]-(b)
WHERE elementId(a) < elementId(b)
  AND EXISTS { (a)-[next:MET]-(b) WHERE next.on = first.on + duration('P1D') }
WITH count(DISTINCT [a, b, first.on]) AS byHand
CALL tempomatch.gammaEdges.stream({relationshipType: 'MET', timeProperty: 'on', gamma: 2})
YIELD slot
RETURN byHand, count(slot) AS byProcedure
