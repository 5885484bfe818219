row.`<name>` AS `<name>`
