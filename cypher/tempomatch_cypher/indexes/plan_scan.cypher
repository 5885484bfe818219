// If there is a lookup index of relationship types, it is the cheapest way to a type that has no
// relationship. A hint at an index that is not there would end the transaction.
EXPLAIN MATCH ()-[r:`tempomatch: no such type`]->()
RETURN r
