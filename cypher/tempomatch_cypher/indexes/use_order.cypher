USING INDEX r:`<type>`(`<time>`)
