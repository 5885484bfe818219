// A coffee each Monday, and no pair twice within four weeks. Each call adds a week to one run,
// and leaves the earlier pairings in place with any properties that you have put on them.
UNWIND [date('2024-04-01'), date('2024-04-08'), date('2024-04-15')] AS monday
CALL tempomatch.matching.write({
  availability: "MATCH (p:Person) RETURN p AS vertex, $day AS start, $day + duration('P1D') AS end",
  parameters: {day: monday}, key: 'name', gamma: 1, maxPerPair: '1/28d',
  keepRun: 'rota', run: 'rota'
})
YIELD size
RETURN monday, size AS pairingsSoFar
