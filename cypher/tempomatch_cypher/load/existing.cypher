// The rows that the graph already has at these times, or without a time, and how often.
<found>
WITH r.`<time>` AS time, a.`<key>` AS source, b.`<key>` AS target, r[$end] AS until,
  [name IN $carried | toStringOrNull(r[name])] AS carried
WITH <ticks> AS ticks, source, target, <until_ticks> AS until, carried, count(*) AS count
WHERE source IN $ids AND target IN $ids
RETURN collect([ticks, source, target, until] + carried + [count]) AS rows
