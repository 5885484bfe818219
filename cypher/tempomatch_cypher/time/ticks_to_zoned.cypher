// Division and remainder both truncate, so their sum is right before 1970 too.
datetime.fromEpoch(<value> / 1000000, <value> % 1000000 * 1000)
