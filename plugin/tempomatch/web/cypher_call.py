"""The Cypher call that does what a request did. It is shown to the user, and never run here."""

import json
from collections.abc import Iterable

from tempomatch.web.fields import GRAPH, MODEL, RULES, SOLVER, WINDOW
from tempomatch_core.errors import key_of
from tempomatch_core.options import Options
from tempomatch_core.options.rules import TABLES

_COLUMNS = ("source", "target", "start", "end", "slot")


def cypher_call(options: Options, columns: Iterable[str] = _COLUMNS) -> str:
    """A call of `tempomatch.matching.stream` with the options that were given.

    A table becomes a parameter, since Cypher cannot read an upload.
    """
    given = options.model_dump(mode="json", exclude_unset=True, exclude=set(TABLES))
    # JSON's numbers, lists and strings, with their escapes, are Cypher's too.
    values = {name: json.dumps(value, ensure_ascii=False) for name, value in given.items()}
    values |= (tables := {name: f"${key_of(name)}" for name in options.given(*TABLES)})
    groups = (GRAPH, WINDOW, MODEL, RULES, SOLVER)
    names = [name for group in groups for name in group.model_fields if name in values]
    entries = ",\n".join(f"  {key_of(name)}: {values[name]}" for name in names)
    hints = (
        f"// Set {name} to that table's rows, as a list of maps.\n" for name in tables.values()
    )
    yielded = ", ".join(columns)
    return (
        f"{''.join(hints)}CALL tempomatch.matching.stream({{\n{entries}\n}})\n"
        f"YIELD {yielded}\nRETURN {yielded}"
    )
