"""What a graph has: its labels and types, and the properties of a type."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from tempomatch.store.transaction import Transaction
from tempomatch_core.errors import InputError
from tempomatch_core.time.kinds import TimeKind
from tempomatch_cypher.schema import scan_hint
from tempomatch_cypher.statements import statement
from tempomatch_loaders.graph.times import kind_of, type_name

SAMPLE = 1000
_TIME_NAME = re.compile(r"time|date|start|since|when|day|year|^ts?$|(^|_)(at|on)$|(?-i:At$)", re.I)
_END_NAME = re.compile(
    r"(^|_|(?-i:(?<=[a-z])(?=[A-Z])))(end|until|till|stop|finish|to$|check_?out|depart)", re.I
)


@dataclass(frozen=True)
class Sample:
    """What the first relationships of a type have.

    `properties` gives each one's Cypher types. Those in `iso_text` have text that begins as a date.
    """

    source_labels: list[str]
    target_labels: list[str]
    iso_text: list[str]
    properties: dict[str, list[str]]

    @property
    def labels(self) -> list[str]:
        return sorted({*self.source_labels, *self.target_labels})

    def times(self, *, any_number: bool = True) -> list[str]:
        """The properties that could be the time, likeliest first: by name, then numbers last.

        Without `any_number`, a number must have the name of a time.
        """
        ranked = []
        for name in self.properties:
            if kinds := self._kinds(name):
                is_end, is_time = bool(_END_NAME.search(name)), bool(_TIME_NAME.search(name))
                is_number = kinds == {TimeKind.NUMBER}
                ranked.append((is_number and not is_time, is_end, is_number, not is_time, name))
        return [name for is_doubtful, *_, name in sorted(ranked) if any_number or not is_doubtful]

    def end_of(self, time: str) -> str | None:
        """The property that has the name of an end, and the same kind of time as this one."""
        ends = (name for name in self.times() if name != time and _END_NAME.search(name))
        return next((name for name in ends if self._kinds(name) == self._kinds(time)), None)

    def _kinds(self, name: str) -> set[TimeKind | None]:
        types = self.properties.get(name, ())
        kinds = {kind_of(re.sub(r"^LIST<|>$", "", each)) for each in types} - {None}
        return kinds | {TimeKind.DATE} if name in self.iso_text else kinds


def known_labels(transaction: Transaction, names: str | list[str] | None) -> list[str]:
    """The labels that an option names, each of which exists."""
    if names is None:
        return []
    known = labels(transaction)
    given = split(names, lambda: known)
    for label in given:
        if label not in known:
            raise InputError(
                f"The database has no node with the label {label!r}. {there_are('labels', known)}"
            )
    return given


def labels(transaction: Transaction) -> list[str]:
    """The labels that a node has, in alphabetical order."""
    return _names(transaction, "catalog/labels")


def relationship_types(transaction: Transaction) -> list[str]:
    """The types that have a relationship, in alphabetical order."""
    return _names(transaction, "catalog/types")


def has_procedure(name: str, transaction: Transaction) -> bool:
    """Whether the server has this procedure, and the user may call it."""
    return bool(transaction.run(statement("catalog/procedure"), {"name": name})[0]["found"])


def node_properties(transaction: Transaction, elements: Sequence[str]) -> str:
    """A sentence that lists the properties of the first of these nodes."""
    rows = transaction.run(statement("catalog/keys"), {"elements": list(elements[:SAMPLE])})
    return there_are("properties", [row["name"] for row in rows])


def sample(transaction: Transaction, name: str) -> Sample:
    text = statement("catalog/sample", type=name, hint=scan_hint(transaction, name))
    (row,) = transaction.run(text, {"limit": SAMPLE})
    properties: dict[str, list[str]] = {}
    for key, value_type in row["properties"]:
        properties.setdefault(key, []).append(type_name(value_type))
    return Sample(row["sourceLabels"], row["targetLabels"], row["isoText"], properties)


def there_are(what: str, names: Sequence[str]) -> str:
    """A sentence that lists what could have been named."""
    return f"The {what} are: {', '.join(names)}." if names else f"There are no {what}."


def split(names: str | list[str], known: Callable[[], list[str]]) -> list[str]:
    """Split A|B or A,B, unless something has that very name."""
    if isinstance(names, str):
        several = [name.strip() for name in re.split("[|,]", names) if name.strip()]
        names = several if len(several) > 1 and names not in known() else [names]
    return list(dict.fromkeys(names))


def _names(transaction: Transaction, path: str) -> list[str]:
    return [row["name"] for row in transaction.run(statement(path))]
