CALL tempomatch.runs.lock($run)
