AND r.`<time>` IS NULL
