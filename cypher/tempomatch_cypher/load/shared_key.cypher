MATCH (n:`<label>`) WHERE n.`<key>` IS NOT NULL
WITH n.`<key>` AS id, count(*) AS count WHERE count > 1
RETURN toStringOrNull(id) AS id, count LIMIT 1
