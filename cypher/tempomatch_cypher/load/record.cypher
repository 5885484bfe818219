MATCH (loaded:TempomatchType {name: $record.name})
SET loaded = $record
