// A page of the pairings that overlap a window, in time order, and how many there are in all.
MATCH (a)-[m:`<type>` {run: $run}]->(b) WHERE m.slot IS NOT NULL
WITH id(a) AS source, id(b) AS target, m.slot AS slot, m.start AS since, m.end AS until
WITH source, target, slot, <start> AS start, <end> AS end
WHERE coalesce(end > $start, true) AND coalesce(start < $end, true)
WITH [source, target, start, end, slot] AS pairing ORDER BY slot, source, target
WITH collect(pairing) AS pairings
RETURN size(pairings) AS total, pairings[$offset..coalesce($offset + $limit, size(pairings))] AS page
