// Six colleagues, and the days on which they met. The other examples use this graph.
UNWIND [
  ['Ada', 'North'], ['Ben', 'North'], ['Cy', 'North'],
  ['Di', 'South'], ['Eve', 'South'], ['Flo', 'South']
] AS row
CREATE (:Person {name: row[0], office: row[1]})
WITH count(*) AS people
UNWIND [
  ['Ada', 'Ben', [1, 2, 3, 8, 9]], ['Ben', 'Cy', [3, 4]], ['Ada', 'Di', [3, 4, 10, 11]],
  ['Di', 'Eve', [1, 2, 8, 9]], ['Cy', 'Eve', [10, 11]], ['Eve', 'Flo', [5]]
] AS row
MATCH (a:Person {name: row[0]}), (b:Person {name: row[1]})
UNWIND row[2] AS day
CREATE (a)-[:MET {on: date({year: 2024, month: 4, day: day})}]->(b)
RETURN count(*) AS meetings
