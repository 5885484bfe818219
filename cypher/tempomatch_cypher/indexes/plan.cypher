// A procedure may not show the indexes, but it may ask for a plan.
EXPLAIN MATCH ()-[r:`<type>`]->()
<hint>
WHERE r.`<time>` >= 0
RETURN r
