// One record with a null for each of the query's columns. The query is never run.
OPTIONAL CALL () {
  UNWIND [] AS `<none>`
  CALL () {
<query>
  }
  RETURN *
}
RETURN *
