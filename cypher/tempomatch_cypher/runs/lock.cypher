// Writers of runs take turns. A procedure cannot create a uniqueness constraint, and a new run
// has no node to lock yet, so they all lock the graph's first vertex, which stays as it was.
MATCH (n) WHERE NOT n:TempomatchRun
WITH n LIMIT 1000
WITH n ORDER BY n.run IS NOT NULL, id(n) LIMIT 1
SET n.tempomatchLock = true
REMOVE n.tempomatchLock
