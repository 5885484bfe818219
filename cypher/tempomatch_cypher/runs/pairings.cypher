// A page of the pairings that overlap a window, how many do, and how many the run has.
MATCH (a)-[m:`<type>` {run: $run}]->(b) WHERE m.slot IS NOT NULL
WITH id(a) AS source, id(b) AS target, m.slot AS slot, m.start AS since, m.end AS until,
  <details> AS details
WITH source, target, slot, details, <start> AS start, <end> AS end ORDER BY slot, source, target
WITH count(*) AS stored, collect(
  CASE WHEN coalesce(end > $start, true) AND coalesce(start < $end, true)
  THEN [source, target, start, end, slot] + details END
) AS found
RETURN stored, size(found) AS total, found[$offset..][..coalesce($limit, size(found))] AS page
