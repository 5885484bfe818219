RETURN datetime({timezone: $timezone}).offsetSeconds AS offset
