// Numbers and text are left as they are. What cannot be a time becomes null.
CASE
  WHEN <value> IS :: INTEGER | STRING THEN <value>
  WHEN <value> IS :: FLOAT THEN CASE WHEN NOT isNaN(<value> - <value>) THEN <value> END
  WHEN <value> IS :: ZONED DATETIME THEN <zoned>
  WHEN <value> IS :: LOCAL DATETIME THEN <local>
  WHEN <value> IS :: DATE THEN <date>
END
