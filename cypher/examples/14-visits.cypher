// Pair those who are in one room for two whole days. The pairings join persons, not places.
CREATE (lab:Room {name: 'Lab'}), (hall:Room {name: 'Hall'})
WITH lab, hall
UNWIND [['Ada', lab, 1, 5], ['Flo', lab, 3, 8], ['Ben', hall, 1, 8], ['Cy', hall, 7, 9]] AS visit
MATCH (person:Person {name: visit[0]})
WITH person, visit[1] AS room, visit[2] AS arrives, visit[3] AS leaves
CREATE (person)-[:VISITS {
  arrives: date({year: 2024, month: 4, day: arrives}),
  leaves: date({year: 2024, month: 4, day: leaves})
}]->(room)
WITH count(*) AS visits
CALL tempomatch.matching.stream({
  relationshipType: 'VISITS', timeProperty: 'arrives', endTimeProperty: 'leaves',
  place: 'Room', key: 'name', gamma: 2
})
YIELD source, target, start
RETURN source.name AS one, target.name AS other, start
