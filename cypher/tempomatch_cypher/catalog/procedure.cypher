SHOW PROCEDURES EXECUTABLE YIELD name WHERE name = $name
RETURN count(*) > 0 AS found
