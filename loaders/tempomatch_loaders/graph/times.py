"""Times in Cypher. They travel as ticks, since the driver's temporal objects are very slow.

A tick is the number itself, or a microsecond since 1970 for dates and date-times.
"""

from fractions import Fraction
from functools import cache

from tempomatch_core.time.kinds import TimeKind
from tempomatch_cypher.statements import Cypher, statement

_KINDS = {
    "INTEGER": TimeKind.NUMBER,
    "FLOAT": TimeKind.NUMBER,
    "DATE": TimeKind.DATE,
    "LOCAL DATETIME": TimeKind.LOCAL,
    "ZONED DATETIME": TimeKind.ZONED,
}
_TEMPORAL = (TimeKind.DATE, TimeKind.LOCAL, TimeKind.ZONED)


def type_name(value_type: str) -> str:
    """What Cypher's `valueType` returned, without its remarks on null."""
    return value_type.replace(" NOT NULL", "")


def kind_of(value_type: str) -> TimeKind | None:
    """The kind of time that values of this Cypher type are, if they are times."""
    return _KINDS.get(type_name(value_type))


def as_parameter(tick: Fraction) -> float:
    """A tick as a number that Neo4j can hold: an integer where it can, so that it stays exact."""
    return int(tick) if tick.denominator == 1 and abs(tick) < 2**63 else float(tick)


@cache
def to_ticks(expression: str, kind: TimeKind | None = None) -> Cypher:
    """Cypher for the ticks of an expression of ours. Without `kind`, it can be of any type."""
    value = Cypher(expression)
    if kind is None:
        cases = {each.name.lower(): to_ticks(value, each) for each in _TEMPORAL}
        return statement("time/any_to_ticks", value=value, **cases)
    if kind is TimeKind.NUMBER:
        return value
    return statement(f"time/{kind.name.lower()}_to_ticks", value=value)


@cache
def from_ticks(expression: str, kind: TimeKind, *, in_zone: bool = False) -> Cypher:
    """Cypher for the time at these ticks. A date-time is in UTC, or `in_zone` of `$timezone`."""
    if kind is TimeKind.NUMBER:
        return Cypher(expression)
    instant = statement("time/ticks_to_zoned", value=Cypher(expression))
    if kind is TimeKind.ZONED:
        return statement("time/in_zone", instant=instant) if in_zone else instant
    return statement(f"time/ticks_to_{kind.name.lower()}", instant=instant)
