// A user may have given a pairing a property of one of these names, and of any type.
[
  CASE WHEN m.weight IS :: INTEGER | FLOAT THEN CASE WHEN NOT isNaN(m.weight * 0.0) THEN m.weight END END,
  CASE WHEN m.request IS :: INTEGER | FLOAT | STRING THEN m.request END,
  CASE WHEN m.plan IS :: INTEGER THEN m.plan END,
  elementId(m)
]
