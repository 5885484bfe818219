// The zone or offset of a date-time whose clock differs from UTC's.
CASE WHEN <value>.offsetSeconds <> 0 THEN <value>.timezone END
