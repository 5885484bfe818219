// A query may return a vertex as a node or as an id of its own.
CASE
  WHEN <value> IS :: INTEGER | STRING THEN <value>
  WHEN <value> IS :: NODE THEN id(<value>)
END
