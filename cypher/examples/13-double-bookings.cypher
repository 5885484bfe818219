// An audit in plain Cypher: how often is someone in two pairings at once? It must be 0.
MATCH ()-[one:MATCHED {run: 'busy'}]-(person)-[other:MATCHED {run: 'busy'}]-()
WHERE one.start <= other.start < one.end
RETURN count(*) AS doubleBookings
