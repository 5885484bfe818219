WITH [ticks IN $times | <time_of_ticks>] AS times
MATCH (a)-[r:`<type>`]->(b)
<hint>
WHERE r.`<time>` IN times
