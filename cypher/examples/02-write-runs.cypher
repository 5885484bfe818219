// Store two plans: sessions of two days, back to back or with starts at least a week apart.
UNWIND [{run: 'busy', delta: duration('P2D')}, {run: 'rested', delta: duration('P7D')}] AS plan
CALL tempomatch.matching.write({
  relationshipType: 'MET', timeProperty: 'on', key: 'name',
  gamma: duration('P2D'), delta: plan.delta, run: plan.run
})
YIELD run, size, status
RETURN run, size, status
