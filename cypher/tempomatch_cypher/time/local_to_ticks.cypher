// Microseconds since 1970 on the wall clock.
duration.inSeconds(localdatetime('1970-01-01T00:00'), <value>).microseconds
