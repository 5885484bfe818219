MATCH (stage:TempomatchStage {run: $run, open: $open, format: $format})
RETURN stage.tag AS tag, stage.relationshipType AS type
