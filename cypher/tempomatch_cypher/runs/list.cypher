MATCH (run:TempomatchRun) WHERE $name IS NULL OR run.name = $name
RETURN run {.*, createdAt: toString(run.createdAt)} AS run
ORDER BY run.name
