"""What a relationship type holds, found out without scanning it."""

from collections.abc import Sequence
from dataclasses import dataclass

from tempomatch_core.time.kinds import TimeKind
from tempomatch_cypher.schema import hint, require_known_format, scan_hint
from tempomatch_cypher.statements import any_label, statement
from tempomatch_cypher.transaction import Record, Transaction
from tempomatch_loaders.graph.times import kind_of, to_ticks


@dataclass(frozen=True)
class Extremes:
    """The first and the last tick of times that are all of one `kind`.

    `kind` is None where they are text, lists, or a mixture, on which no range can be sought.
    """

    kind: TimeKind | None
    first: float = 0
    last: float = 0


def size_and_record(transaction: Transaction, name: str) -> tuple[int, Record]:
    """How many relationships a type has, and what `load` recorded of it, if anything."""
    (row, *_) = transaction.run(statement("catalog/type", type=name), {"type": name})
    if row["loaded"]:
        require_known_format(f"The relationship type {name!r}", row["loaded"])
    # A record outlives its relationships, and says nothing about any that take their place.
    # While a first load has only locked the node, it records nothing yet.
    is_recorded = row["relationships"] and "key" in (row["loaded"] or ())
    return row["relationships"], row["loaded"] if is_recorded else {}


def extremes(
    transaction: Transaction,
    name: str,
    time_property: str,
    labels: Sequence[str] = (),
    targets: Sequence[str] = (),
    *,
    indexed: bool,
) -> Extremes | None:
    """The range of a type's times, or None if no relationship of it has the property.

    Both ends have one of `labels`, unless there are `targets` for the second.
    """
    parts = {"type": name, "time": time_property, "labels": any_label(labels)}
    parts["targets"] = any_label(targets or labels)
    way = hint("order", **parts) if indexed else scan_hint(transaction, name)
    ends = transaction.run(statement("catalog/extremes", **parts, hint=way, ticks=to_ticks("time")))
    if not ends:
        return None
    kinds = {None if end["ticks"] is None else kind_of(end["type"]) for end in ends}
    if len(kinds) > 1 or None in kinds:
        return Extremes(None)
    return Extremes(kinds.pop(), *sorted(end["ticks"] for end in ends))
