// source and target are the ids of the two vertices. The user's nodes get no new relationship.
UNWIND range(0, size($slot) - 1) AS i
CREATE (c:`<label>` {
  run: $run, number: $first + i, source: $source[i], target: $target[i],
  start: <start>, end: <end>, slot: $slot[i]<more>
})
WITH c ORDER BY c.number
RETURN collect(elementId(c)) AS elements
