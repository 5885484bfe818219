, `<name>`: $`<name>`[i]
