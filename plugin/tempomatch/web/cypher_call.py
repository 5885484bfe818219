"""The Cypher call that does what a request did. It is shown to the user, and never run here."""

import json

from tempomatch.web.fields import GRAPH, MODEL, SOLVER, WINDOW
from tempomatch_core.options import Options


def cypher_call(options: Options) -> str:
    """A call of `tempomatch.matching.stream` with the options that were given."""
    given = options.model_dump(mode="json", exclude_unset=True)
    names = [name for group in (GRAPH, WINDOW, MODEL, SOLVER) for name in group.model_fields]
    # JSON's numbers, lists and strings, with their escapes, are Cypher's too.
    entries = ",\n".join(
        f"  {options.key_of(name)}: {json.dumps(given[name], ensure_ascii=False)}"
        for name in names
        if name in given
    )
    return (
        f"CALL tempomatch.matching.stream({{\n{entries}\n}})\n"
        "YIELD source, target, start, end, slot\n"
        "RETURN source, target, start, end, slot"
    )
