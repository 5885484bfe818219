// A claim that is a week old was left by a writer that was killed.
MATCH (claim:TempomatchClaim {run: $run})
WHERE claim.token = $token OR claim.createdAt < datetime() - duration('P7D')
DELETE claim
