// A graph as format 1 stores it: a loaded type, a run, and a staged run.
// Every later release must open it. Never edit this file; add one for a new format.
CREATE (ann:Entity {id: 'ann'}), (bob:Entity {id: 'bob'}), (cy:Entity {id: 'cy'})
CREATE (ann)-[:CALLED {on: date('2024-03-01')}]->(bob),
       (bob)-[:CALLED {on: date('2024-03-02')}]->(ann),
       (bob)-[:CALLED {on: date('2024-03-03')}]->(cy),
       (cy)-[:CALLED {on: date('2024-03-04')}]->(bob)
CREATE (:TempomatchType {
  name: 'CALLED', format: 1, label: 'Entity', key: 'id', timeProperty: 'on', textIds: true,
  relationships: 4
})
FOREACH (run IN [{name: 'march'}, {name: 'staged', tag: 'staged#5f0c'}] |
  CREATE (:TempomatchRun {
    name: run.name, tag: run.tag, format: 1, kind: 'matching',
    createdAt: datetime('2026-12-19T12:00Z'),
    size: 2, upperBound: 2, gap: 0.0, status: 'optimal', algorithm: 'auto',
    vertices: 3, timedEdges: 4, candidates: 2,
    parameters: '{"relationship_type": "CALLED", "timezone": "UTC", "gamma": 2, "delta": 2, "resolution": "1d"}',
    relationshipTypes: ['MATCHED'], key: 'id', timeKind: 'date', timeUnit: 'us'
  })
  CREATE (ann)-[:MATCHED {
    run: coalesce(run.tag, run.name), start: date('2024-03-01'), end: date('2024-03-03'), slot: 19783
  }]->(bob)
  CREATE (bob)-[:MATCHED {
    run: coalesce(run.tag, run.name), start: date('2024-03-03'), end: date('2024-03-05'), slot: 19785
  }]->(cy)
)
