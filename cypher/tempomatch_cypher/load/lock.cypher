// Loads of one type take turns, a batch at a time, by writing to the node that describes it.
MERGE (loaded:TempomatchType {name: $type})
SET loaded.format = coalesce(loaded.format, $format)
