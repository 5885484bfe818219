// One of $parts parts of a relationship type, whatever its times are.
MATCH (source<labels>)-[r:`<type>`]->(target<targets>)
<hint>
WHERE id(r) % $parts = $part <range>
WITH source, target, r AS origin, r.`<time>` AS times, r[$end] AS until, <values> AS carried
<groups>
