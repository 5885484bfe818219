"""The Python end of the Cypher procedures: a worker that the jar of plugin/java starts."""
