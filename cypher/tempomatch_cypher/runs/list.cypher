MATCH (run:TempomatchRun) WHERE $name IS NULL OR run.name = $name
RETURN run {
  .*, createdAt: toString(run.createdAt), tables: CASE WHEN $tables THEN run.tables END
} AS run
ORDER BY run.name
