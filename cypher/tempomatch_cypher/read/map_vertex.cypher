coalesce(
  row.`<name>`, COLLECT { MATCH (n) WHERE elementId(n) = row.nodes.`<name>` RETURN n }[0]
) AS `<name>`
