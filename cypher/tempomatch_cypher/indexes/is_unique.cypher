SHOW CONSTRAINTS YIELD type, entityType, labelsOrTypes, properties
WHERE entityType = 'NODE' AND labelsOrTypes = [$label] AND properties = [$key]
  AND (type ENDS WITH 'UNIQUENESS' OR type = 'NODE_KEY')
RETURN count(*) > 0 AS found
