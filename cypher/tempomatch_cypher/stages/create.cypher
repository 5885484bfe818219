// Relationships whose `run` is this tag belong to no run: they are being written, or deleted.
MERGE (stage:TempomatchStage {tag: $tag})
ON CREATE SET stage += {run: $run, relationshipType: $type, open: $open, format: $format}
