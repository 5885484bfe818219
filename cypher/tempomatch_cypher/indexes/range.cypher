CREATE RANGE INDEX IF NOT EXISTS FOR ()-[r:`<type>`]-() ON (r.`<property>`)
