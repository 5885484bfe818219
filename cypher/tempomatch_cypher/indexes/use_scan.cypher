// Where a few nodes have many relationships, Neo4j would otherwise try every pair of nodes, and
// go through a node's relationships again for each.
USING SCAN r:`<type>`
