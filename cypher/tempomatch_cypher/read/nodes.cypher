// Unlike `collect`, a list comprehension keeps the null of a missing key.
MATCH (n) WHERE id(n) IN $ids
WITH collect(n) AS nodes
RETURN [n IN nodes | id(n)] AS id, [n IN nodes | elementId(n)] AS element, [n IN nodes | <key>] AS key
