// Cypher's division and remainder truncate, and times before 1970 need the floor.
datetime.fromEpoch(
  (<value> - (<value> % 1000000 + 1000000) % 1000000) / 1000000,
  (<value> % 1000000 + 1000000) % 1000000 * 1000
)
