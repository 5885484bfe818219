SHOW PROCEDURES YIELD name WHERE name = 'tempomatch.matching.stream'
RETURN count(*) > 0 AS found
