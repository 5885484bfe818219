// Who met someone, and yet is never paired?
MATCH (person:Person)
WHERE EXISTS { (person)-[:MET]-() } AND NOT EXISTS { (person)-[:MATCHED {run: 'busy'}]-() }
RETURN person.name AS name
ORDER BY name
