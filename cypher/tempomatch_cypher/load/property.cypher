, `<property>`: <value>
