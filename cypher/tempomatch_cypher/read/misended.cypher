// A range, and in it only the intervals whose end is not plainly in order.
<range>
AND NOT coalesce(r[$end] >= r.`<time>`, r[$end] IS NULL)
