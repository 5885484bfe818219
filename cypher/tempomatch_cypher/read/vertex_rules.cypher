// Each node's values of some properties, as lists of text. A duration becomes its ISO text.
MATCH (n) WHERE elementId(n) IN $elements AND any(name IN $names WHERE n[name] IS NOT NULL)
RETURN collect([
  elementId(n),
  [name IN $names | [value IN [] + n[name] | toString(value)]]
]) AS nodes
