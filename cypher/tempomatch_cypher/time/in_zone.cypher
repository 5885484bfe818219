datetime({datetime: <instant>, timezone: $timezone})
