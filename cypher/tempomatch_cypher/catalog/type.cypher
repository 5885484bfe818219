// The size of a relationship type, from the count store, and how `load` wrote it, if it did.
OPTIONAL MATCH (loaded:TempomatchType {name: $type})
CALL () { MATCH ()-[r:`<type>`]->() RETURN count(r) AS relationships }
RETURN relationships, properties(loaded) AS loaded
