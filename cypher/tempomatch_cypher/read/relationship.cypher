MATCH ()-[r]->() WHERE id(r) = $id
RETURN elementId(r) AS element
