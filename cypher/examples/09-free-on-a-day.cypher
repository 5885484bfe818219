// Who is free on 3 April? A pairing's end is the first moment after it.
WITH date('2024-04-03') AS day
MATCH (person:Person)
WHERE NOT EXISTS {
  (person)-[pairing:MATCHED {run: 'busy'}]-() WHERE pairing.start <= day < pairing.end
}
RETURN person.name AS name
ORDER BY name
