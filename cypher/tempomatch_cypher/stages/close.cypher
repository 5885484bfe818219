MATCH (stage:TempomatchStage {run: $run, format: $format}) WHERE $tag IS NULL OR stage.tag = $tag
SET stage.open = false
