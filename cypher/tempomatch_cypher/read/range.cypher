// An interval may have begun long before the window. An end that cannot be compared is kept,
// so that it is reported.
AND r.`<time>` >= <first> AND r.`<time>` <= <last>
AND (r.`<time>` >= <reaching> OR coalesce(r[$end] >= <reaching>, true))
