// How many pairings start in each week?
MATCH ()-[pairing:MATCHED {run: 'busy'}]->()
RETURN date.truncate('week', pairing.start) AS week, count(*) AS pairings
ORDER BY week
