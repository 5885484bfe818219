// Which possible session rules out the most others?
CALL tempomatch.lineGraph.stream({
  relationshipType: 'MET', timeProperty: 'on', key: 'name', gamma: 2
})
YIELD source, target, start, conflicts
RETURN source.name AS one, target.name AS other, start, size(conflicts) AS rulesOut
ORDER BY rulesOut DESC, start
LIMIT 1
