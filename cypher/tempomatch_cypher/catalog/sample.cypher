// The labels and properties of the first relationships of a type.
MATCH (a)-[r:`<type>`]->(b)
WITH a, r, b LIMIT $limit
WITH collect(r) AS relationships, collect(DISTINCT a) + collect(DISTINCT b) AS nodes
RETURN
  COLLECT {
    UNWIND nodes AS n UNWIND labels(n) AS label
    RETURN DISTINCT label ORDER BY label
  } AS labels,
  COLLECT {
    UNWIND nodes AS n UNWIND keys(n) AS name
    RETURN DISTINCT name ORDER BY name
  } AS keys,
  COLLECT {
    UNWIND relationships AS r UNWIND keys(r) AS name
    RETURN DISTINCT [name, valueType(r[name])] AS property ORDER BY property
  } AS properties
