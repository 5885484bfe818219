// A row has a vertex either as an id, or in `nodes` as the element id of a node.
UNWIND $rows AS row
RETURN <columns>
