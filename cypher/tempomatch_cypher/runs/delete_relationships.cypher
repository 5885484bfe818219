// Pairings have a slot. A relationship without one is somebody else's, whatever its name.
MATCH ()-[m:`<type>` {run: $run}]->() WHERE m.slot IS NOT NULL OR NOT $pairings
DELETE m
RETURN count(*) AS count
