"""The managed Neo4j: a real Community server that needs no Docker, no root and no Java."""
