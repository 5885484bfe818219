// Writers of one run take turns. They lock only nodes of that run, which stay as they were.
<plugin>
CALL () {
  MATCH (claim:TempomatchClaim {run: $run}) RETURN claim AS n ORDER BY id(n)
  UNION ALL
  MATCH (run:TempomatchRun {name: $run}) RETURN run AS n
}
SET n.tempomatchLock = true
REMOVE n.tempomatchLock
