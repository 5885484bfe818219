MATCH (stage:TempomatchStage {tag: $tag})
DELETE stage
