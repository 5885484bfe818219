// With whom does Ada work, and when? These pairings have no direction, so match both.
MATCH (:Person {name: 'Ada'})-[pairing:MATCHED {run: 'busy'}]-(partner)
RETURN partner.name AS partner, pairing.start AS firstDay, pairing.end - duration('P1D') AS lastDay
ORDER BY firstDay
