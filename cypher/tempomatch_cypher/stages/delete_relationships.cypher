MATCH ()-[m:`<type>` {run: $tag}]->()
WITH m LIMIT $limit
DELETE m
RETURN count(*) AS count
