// The rows that the graph already has at these times, and how often.
UNWIND $times AS ticks
WITH ticks, <time_of_ticks> AS time
MATCH (a)-[r:`<type>`]->(b)
<hint>
WHERE r.`<time>` = time
WITH ticks, a.`<key>` AS source, b.`<key>` AS target, r[$end] AS until
WITH ticks, source, target, <until_ticks> AS until, count(*) AS count
WHERE source IN $ids AND target IN $ids
RETURN collect([ticks, source, target, until, count]) AS rows
