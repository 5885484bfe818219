MATCH ()-[m]->() WHERE elementId(m) IN $elements
DELETE m
