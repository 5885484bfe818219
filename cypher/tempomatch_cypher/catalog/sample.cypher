// The labels and properties of the first relationships of a type.
MATCH (a)-[r:`<type>`]->(b)
<hint>
WITH a, r, b LIMIT $limit
WITH collect(r) AS relationships, collect(DISTINCT a) AS sources, collect(DISTINCT b) AS targets
RETURN
  COLLECT {
    UNWIND sources AS n UNWIND labels(n) AS label
    RETURN DISTINCT label ORDER BY label
  } AS sourceLabels,
  COLLECT {
    UNWIND targets AS n UNWIND labels(n) AS label
    RETURN DISTINCT label ORDER BY label
  } AS targetLabels,
  COLLECT {
    UNWIND relationships AS r UNWIND keys(r) AS name
    WITH name, CASE WHEN r[name] IS :: LIST<STRING> THEN head(r[name]) ELSE r[name] END AS value
    WHERE value IS :: STRING AND value =~ '[0-9]{4}-[0-9]{2}-[0-9]{2}.*'
    RETURN DISTINCT name
  } AS isoText,
  COLLECT {
    UNWIND relationships AS r UNWIND keys(r) AS name
    RETURN DISTINCT [name, valueType(r[name])] AS property ORDER BY property
  } AS properties
