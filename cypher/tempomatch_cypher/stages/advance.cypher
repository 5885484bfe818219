// A batch counts itself in its own transaction, so that one that is tried again is not doubled.
MATCH (stage:TempomatchStage {tag: $tag})
WITH stage, coalesce(stage.written, 0) AS before
SET stage.written = CASE WHEN before = $done THEN $done + $count ELSE before END
RETURN before
