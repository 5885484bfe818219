// Not DETACH: if the user has linked something to these nodes, the transaction fails instead.
MATCH (n:`<label>` {run: $run})
DELETE n
