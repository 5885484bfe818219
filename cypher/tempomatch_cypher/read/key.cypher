CASE WHEN n[$key] IS :: INTEGER | STRING THEN n[$key] ELSE toStringOrNull(n[$key]) END
