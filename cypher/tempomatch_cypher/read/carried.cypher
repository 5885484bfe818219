// One more column of a group. What JSON cannot hold comes as text, or not at all.
, valueType(<value>) AS <name>Type,
collect(
  CASE
    WHEN <value> IS :: INTEGER | STRING THEN <value>
    WHEN <value> IS :: FLOAT THEN CASE WHEN isNaN(<value> - <value>) THEN toString(<value>) ELSE <value> END
    ELSE toStringOrNull(<value>)
  END
) AS <name>
