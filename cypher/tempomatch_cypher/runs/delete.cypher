MATCH (run:TempomatchRun {name: $run})
DELETE run
