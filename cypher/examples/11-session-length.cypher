// What does a longer session cost? One row for each length, ready for a line chart.
CALL tempomatch.sweep.stream({relationshipType: 'MET', timeProperty: 'on', gamma: range(1, 4)})
YIELD gamma, size
RETURN gamma AS days, size AS sessions
