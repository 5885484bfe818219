MATCH (a:`<label>`) WHERE a.`<key>` IN $ids
WITH DISTINCT a
MATCH (a)-[r:`<type>`]->(b) WHERE r.`<time>` IS NULL
