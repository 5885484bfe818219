SHOW RANGE INDEXES YIELD name, entityType, labelsOrTypes, properties, state
WHERE entityType = 'RELATIONSHIP' AND size(properties) = 1
RETURN name, labelsOrTypes[0] AS type, properties[0] AS property, state = 'ONLINE' AS online
