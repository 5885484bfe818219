MATCH (n) WHERE elementId(n) IN $elements
UNWIND keys(n) AS name
RETURN DISTINCT name ORDER BY name
