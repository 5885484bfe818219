// A relationship cannot be turned round, so one with all its properties takes its place.
MATCH (a)-[old]->(b) WHERE elementId(old) IN $elements
CREATE (b)-[m:`<type>`]->(a)
SET m = properties(old)
DELETE old
