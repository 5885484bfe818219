MATCH (n) WHERE elementId(n) IN $elements
RETURN elementId(n) AS element, labels(n) AS labels
