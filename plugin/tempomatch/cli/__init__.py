"""The command line. No algorithm and no Cypher is in it."""
