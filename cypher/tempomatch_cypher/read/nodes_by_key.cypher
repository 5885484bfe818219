MATCH (n<labels>) WHERE n.`<key>` IN $keys
RETURN collect([elementId(n), n.`<key>`]) AS nodes
