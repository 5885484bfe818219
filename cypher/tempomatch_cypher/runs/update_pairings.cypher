UNWIND range(0, size($slot) - 1) AS i
MATCH ()-[m]->() WHERE elementId(m) = $element[i]
SET m += {start: <start>, end: <end>, slot: $slot[i]<more>}
