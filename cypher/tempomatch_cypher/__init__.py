"""Every Cypher statement of tempomatch, its graph schema, and identifier escaping."""
