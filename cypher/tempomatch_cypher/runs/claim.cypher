MERGE (claim:TempomatchClaim {run: $run, token: $token})
SET claim.createdAt = datetime()
