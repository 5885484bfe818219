"""Where the timed edges are in a graph: the options, checked against what it has."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from tempomatch.store.transaction import Record, Transaction
from tempomatch_core.errors import InputError, named
from tempomatch_core.options import GraphOptions
from tempomatch_cypher.schema import DEFAULT_TIME_PROPERTY
from tempomatch_cypher.statements import any_label, statement
from tempomatch_loaders.graph.relationship_types import size_and_record
from tempomatch_loaders.graph.times import type_name

SAMPLE = 1000


@dataclass(frozen=True)
class Layout:
    """One relationship type. It is `as_loaded` if `load` wrote all of its `size` relationships."""

    type: str
    labels: list[str]
    key: str | None
    time: str
    end: str | None
    size: int
    as_loaded: bool

    @property
    def parts(self) -> dict[str, str]:
        """What the statements that read it need."""
        return {"type": self.type, "time": self.time, "labels": any_label(self.labels)}


@dataclass(frozen=True)
class Sample:
    """What the first relationships of a type have.

    `properties` gives each one's Cypher types. Those in `iso_text` have text that begins as a date.
    """

    labels: list[str]
    iso_text: list[str]
    properties: dict[str, list[str]]


def layouts(transaction: Transaction, options: GraphOptions) -> list[Layout]:
    """A layout for each type that the options name."""
    if options.relationship_type is None:
        raise InputError(
            f"Name the relationship type to read ({named('relationship_type')}), "
            f"or give a {named('query')}. "
            + there_are("relationship types", relationship_types(transaction))
        )
    labels = labels_of(transaction, options)
    found = []
    for name in _listed(options.relationship_type, lambda: relationship_types(transaction)):
        size, loaded = size_and_record(transaction, name)
        if not size:
            raise InputError(
                f"The database has no relationship of the type {name!r}. "
                + there_are("relationship types", relationship_types(transaction))
            )
        found.append(_layout(name, size, loaded, labels, options))
    if end := options.end_time_property:
        _require_an_end(transaction, found, end)
    return found


def labels_of(transaction: Transaction, options: GraphOptions) -> list[str]:
    """The labels that the options name, each of which exists."""
    if options.label is None:
        return []
    known = _names(transaction, "catalog/labels")
    labels = _listed(options.label, lambda: known)
    for label in labels:
        if label not in known:
            raise InputError(
                f"The database has no node with the label {label!r}. {there_are('labels', known)}"
            )
    return labels


def relationship_types(transaction: Transaction) -> list[str]:
    """The types that have a relationship, in alphabetical order."""
    return _names(transaction, "catalog/types")


def sample(transaction: Transaction, name: str) -> Sample:
    (row,) = transaction.run(statement("catalog/sample", type=name), {"limit": SAMPLE})
    properties: dict[str, list[str]] = {}
    for key, value_type in row["properties"]:
        properties.setdefault(key, []).append(type_name(value_type))
    return Sample(row["labels"], row["isoText"], properties)


def no_such_property(
    transaction: Transaction, layout: Layout, name: str, option: str = "time_property"
) -> InputError:
    """The error for a property that none of the layout's relationships has."""
    found = sample(transaction, layout.type)
    if layout.labels and name in found.properties:
        return InputError(
            f"No {layout.type} relationship with the property {name!r} joins two nodes with the "
            f"label {' or '.join(layout.labels)}. {there_are('labels', found.labels)}"
        )
    return InputError(
        f"No {layout.type} relationship has the property {name!r}. "
        f"{there_are('properties', list(found.properties))} Name one with {named(option)}."
    )


def there_are(what: str, names: Sequence[str]) -> str:
    """A sentence that lists what could have been named."""
    return f"The {what} are: {', '.join(names)}." if names else f"There are no {what}."


def _layout(name: str, size: int, loaded: Record, labels: list[str], given: GraphOptions) -> Layout:
    time = given.time_property or loaded.get("timeProperty", DEFAULT_TIME_PROPERTY)
    same_time = time == loaded.get("timeProperty")
    end = given.end_time_property or (loaded.get("endTimeProperty") if same_time else None)
    as_loaded = same_time and size == loaded["relationships"]
    return Layout(name, labels, given.key or loaded.get("key"), time, end, size, as_loaded)


def _require_an_end(transaction: Transaction, found: list[Layout], end: str) -> None:
    """A relationship without an end is a point, so a misspelt property would go unnoticed."""
    probes = (statement("catalog/any_with", type=layout.type, property=end) for layout in found)
    if not any(transaction.run(probe) for probe in probes):
        raise no_such_property(transaction, found[0], end, "end_time_property")


def _listed(names: str | list[str], known: Callable[[], list[str]]) -> list[str]:
    """Split A|B or A,B, unless something has that very name."""
    if isinstance(names, str):
        several = [name.strip() for name in re.split("[|,]", names) if name.strip()]
        names = several if len(several) > 1 and names not in known() else [names]
    return list(dict.fromkeys(names))


def _names(transaction: Transaction, path: str) -> list[str]:
    return [row["name"] for row in transaction.run(statement(path))]
