MERGE (run:TempomatchRun {name: $run.name})
SET run = $run, run.createdAt = datetime($run.createdAt)
