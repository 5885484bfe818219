// Columns for each combination of types. A null has a group of its own, so although `collect`
// skips nulls, it never shifts one column against another.
UNWIND CASE WHEN times IS :: LIST<ANY> NOT NULL AND times <> [] THEN times ELSE [times] END AS time
WITH source, target, origin, carried, time, <ticks> AS ticks, until
WITH source, target, origin, carried, time, ticks, until, <until_ticks> AS untilTicks
RETURN
  valueType(source) AS sourceType, valueType(target) AS targetType,
  valueType(time) AS timeType, ticks IS NOT NULL AS timed,
  valueType(until) AS endType, untilTicks IS NOT NULL AS ended,
  count(*) AS count, min(id(origin)) AS example,
  max(CASE WHEN time IS :: ZONED DATETIME THEN <zone> END) AS zone,
  collect(<source>) AS source, collect(<target>) AS target,
  collect(ticks) AS time, collect(untilTicks) AS end<carried>
