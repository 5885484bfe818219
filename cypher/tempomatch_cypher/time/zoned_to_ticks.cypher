// Microseconds since 1970.
(<value>.epochSeconds * 1000000 + <value>.microsecond)
