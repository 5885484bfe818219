CALL () {
<query>
}
// A list of mixed types hides those of the columns. Neo4j would not plan the branches below that
// are for other types.
WITH [<source>, <target>, <time>, <until>, 0, ''] + <values> AS row
WITH row[0] AS source, row[1] AS target, null AS origin, row[2] AS times, row[3] AS until,
  row[6..] AS carried
WHERE <source_fits> AND <target_fits>
<groups>
