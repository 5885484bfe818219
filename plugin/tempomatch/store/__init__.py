"""Windows out of Neo4j and runs into it, through one small Transaction protocol."""
