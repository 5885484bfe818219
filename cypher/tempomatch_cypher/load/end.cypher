, `<property>`: <end>
