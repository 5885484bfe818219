// Microseconds since 1970. Before 1970, epochMillis is the floor and epochSeconds is not.
(<value>.epochMillis * 1000 + <value>.microsecond % 1000)
