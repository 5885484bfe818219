"""The dashboard and the HTTP API. No algorithm and no Cypher statement is in them."""
