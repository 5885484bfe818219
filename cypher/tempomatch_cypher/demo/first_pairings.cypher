MATCH (a)-[m:MATCHED {run: $run}]->(b)
RETURN a.id AS source, b.id AS target, m.start AS start, m.end AS end
ORDER BY start, source LIMIT 5
