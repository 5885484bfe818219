MATCH (a<labels>)-[r:`<type>`]->(b<labels>) USING SCAN r:`<type>`
WHERE r.`<time>` IS NULL
RETURN count(r) AS count, min(id(r)) AS example
