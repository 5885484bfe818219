"""From tidy frames into Neo4j."""
