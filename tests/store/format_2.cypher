// A graph as format 2 stores it: loaded wishes with weights and requests, loaded visits whose load
// was stopped, and a run in its second plan that has a table of its own.
// Every later release must open it. Never edit this file; add one for a new format.
CREATE (ann:Person {id: 'ann'}), (bob:Person {id: 'bob'}), (cy:Person {id: 'cy'})
CREATE (bob)-[:WANTS {weight: 2.0, request: 'x'}]->(ann),
       (cy)-[:WANTS {weight: 3.0, request: 'y'}]->(ann)
CREATE (:TempomatchType {
  name: 'WANTS', format: 2, label: 'Person', key: 'id', timeProperty: 'time', textIds: true,
  weightProperty: 'weight', requestProperty: 'request', wishes: true, relationships: 2
})
CREATE (hall:Place {id: 1}),
       (ann)-[:VISITS {time: 0, end: 4}]->(hall), (cy)-[:VISITS {time: 2, end: 6}]->(hall)
CREATE (:TempomatchType {
  name: 'VISITS', format: 2, label: 'Person', key: 'id', timeProperty: 'time', textIds: true,
  endTimeProperty: 'end', visits: true, targetLabel: 'Place', textTargets: false, relationships: 2,
  unfinished: ['9c1f 5e0d visits.csv']
})
CREATE (:TempomatchRun {
  name: 'rota', format: 2, kind: 'matching', createdAt: datetime('2026-12-20T12:00Z'),
  size: 2, upperBound: 2, totalWeight: 5, weightBound: 5, gap: 0.0, status: 'optimal',
  algorithm: 'auto', vertices: 3, timedEdges: 2, candidates: 2, kept: 1,
  plan: 2, columns: ['weight', 'request'],
  parameters: '{"relationship_type": "WANTS", "timezone": "UTC", "gamma": 1, "delta": 1, "resolution": "1d", "keep_run": "rota", "max_per_vertex": ["1/7d"], "busy": "RETURN $who AS vertex, $day AS start, $day AS end", "parameters": {"who": "cy", "day": {"$date": "2024-03-08"}}}',
  tables: '{"availability": [{"id": "ann", "start": "2024-03-08", "end": "2024-03-09"}]}',
  relationshipTypes: ['MATCHED'], key: 'id', timeKind: 'date', timeUnit: 'us'
})
CREATE (bob)-[:MATCHED {
  run: 'rota', start: date('2024-03-01'), end: date('2024-03-02'), slot: 19783,
  weight: 2, request: 'x', plan: 1
}]->(ann)
CREATE (cy)-[:MATCHED {
  run: 'rota', start: date('2024-03-08'), end: date('2024-03-09'), slot: 19790,
  weight: 3, request: 'y', plan: 2
}]->(ann)
