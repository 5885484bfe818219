// Microseconds from 1970 to the day's midnight.
(duration.inDays(date('1970-01-01'), <value>).days * 86400000000)
