MATCH (n) WHERE elementId(n) IN $elements
RETURN collect([elementId(n), <key>]) AS nodes
