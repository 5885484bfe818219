// Until it has sampled a new index, Neo4j takes it for empty and would scan all of it.
// Where there is no index, the hint is ignored.
USING INDEX SEEK r:`<type>`(`<time>`)
