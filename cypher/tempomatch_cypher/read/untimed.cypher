MATCH (a<labels>)-[r:`<type>`]->(b<targets>)
<hint>
WHERE r.`<time>` IS NULL
RETURN count(r) AS count, min(id(r)) AS example
