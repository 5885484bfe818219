// What if only people of the same office may be paired?
CALL tempomatch.matching.stats({
  query: 'MATCH (a:Person)-[met:MET]->(b:Person) WHERE a.office = b.office
          RETURN a AS source, b AS target, met.on AS time',
  gamma: 2
})
YIELD size, status
RETURN size, status
