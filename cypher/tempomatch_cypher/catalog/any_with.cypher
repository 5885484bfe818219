MATCH ()-[r:`<type>`]->() USING SCAN r:`<type>`
WHERE r.`<property>` IS NOT NULL
RETURN true AS found LIMIT 1
