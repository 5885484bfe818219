// How many pairings do two runs share, and how many does each have alone?
MATCH (a)-[pairing:MATCHED]->(b)
WHERE pairing.run IN ['busy', 'rested']
WITH a, b, pairing.start AS start, collect(pairing.run) AS runs
RETURN CASE size(runs) WHEN 2 THEN 'both' ELSE runs[0] END AS foundIn, count(*) AS pairings
ORDER BY foundIn
