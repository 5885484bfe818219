// Who would be busiest in the first week? Nothing is stored: the stream's nodes are used at once.
CALL tempomatch.matching.stream({
  relationshipType: 'MET', timeProperty: 'on', gamma: 2,
  start: date('2024-04-01'), end: date('2024-04-08')
})
YIELD source, target
UNWIND [source, target] AS person
RETURN person.name AS name, count(*) AS sessions
ORDER BY sessions DESC, name
LIMIT 3
