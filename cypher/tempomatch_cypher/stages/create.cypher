// Relationships whose `run` is this tag belong to no run: they are being written, or deleted.
CREATE (:TempomatchStage {run: $run, tag: $tag, relationshipType: $type, open: $open, format: $format})
