// The types with an unfinished load whose names occur in a query.
MATCH (loaded:TempomatchType) WHERE loaded.unfinished IS NOT NULL AND $query CONTAINS loaded.name
RETURN properties(loaded) AS loaded ORDER BY loaded.name
