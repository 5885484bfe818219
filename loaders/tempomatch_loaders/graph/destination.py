"""Where a load puts its rows: the options, else as the type was loaded, else the defaults."""

from dataclasses import dataclass

from tempomatch_core.errors import InputError, named
from tempomatch_core.options.graph import LayoutOptions
from tempomatch_core.time.kinds import TimeKind
from tempomatch_cypher import schema
from tempomatch_cypher.statements import escape
from tempomatch_cypher.transaction import Record, Transaction
from tempomatch_loaders.graph.relationship_types import extremes, size_and_record
from tempomatch_loaders.tidy import Tidy

_RECORDED = {
    "label": "label",
    "key": "key",
    "time_property": "timeProperty",
    "end_time_property": "endTimeProperty",
}


@dataclass(frozen=True)
class Destination:
    """A relationship type, of which `loaded` relationships were created by loads."""

    type: str
    label: str
    key: str
    time: str
    end: str | None
    kind: TimeKind
    text_ids: bool
    loaded: int

    @property
    def parts(self) -> dict[str, str]:
        """What the statements that load it need."""
        return {"type": self.type, "label": self.label, "key": self.key, "time": self.time}

    def record(self, added: int) -> Record:
        """The properties of its TempomatchType node."""
        return {
            "name": self.type,
            "format": schema.FORMAT,
            "label": self.label,
            "key": self.key,
            "textIds": self.text_ids,
            "timeProperty": self.time,
            "endTimeProperty": self.end,
            "relationships": self.loaded + added,
        }


def destination_of(
    transaction: Transaction, options: LayoutOptions, like: Tidy
) -> tuple[Destination, int]:
    """Where rows `like` these go, and how many relationships are there now."""
    name = _one("type", options.relationship_type) or schema.DEFAULT_TYPE
    size, recorded = size_and_record(transaction, name)
    _require_same_layout(name, options, recorded)
    end = recorded.get("endTimeProperty")
    if "end" in like.frame:
        end = end or options.end_time_property or schema.DEFAULT_END_PROPERTY
    elif options.end_time_property and not end:
        raise InputError(
            f"The rows are not intervals, so they have no end for {named('end_time_property')}. "
            f"Name the column of their ends with {named('end_time')} or {named('duration')}."
        )
    to = Destination(
        name,
        _one("label", options.label) or recorded.get("label", schema.DEFAULT_LABEL),
        options.key or recorded.get("key", schema.DEFAULT_KEY),
        options.time_property or recorded.get("timeProperty", schema.DEFAULT_TIME_PROPERTY),
        end,
        like.kind,
        recorded.get("textIds", like.frame["source"].dtype.kind != "i"),
        recorded.get("relationships", 0),
    )
    for identifier in (*to.parts.values(), to.end or to.time):
        escape(identifier)
    if to.end == to.time:
        raise InputError(f"The time and the end cannot both be the property {to.time!r}.")
    if size:
        _require_same_kind(transaction, to)
    return to, size


def _one(what: str, names: str | list[str] | None) -> str | None:
    if isinstance(names, list):
        raise InputError(f"A load writes one {what}, not {len(names)}: {', '.join(names)}.")
    return names


def _require_same_layout(name: str, options: LayoutOptions, recorded: Record) -> None:
    for option, stored in _RECORDED.items():
        given = getattr(options, option)
        if given is not None and given != recorded.get(stored, given):
            flag = named(option)
            raise InputError(
                f"{name} was loaded with {flag} {recorded[stored]}, not {given}. "
                f"Leave {flag} out to add to it, or choose another {named('relationship_type')}."
            )


def _require_same_kind(transaction: Transaction, to: Destination) -> None:
    indexed = schema.is_indexed(transaction, to.type, to.time)
    found = extremes(transaction, to.type, to.time, indexed=indexed)
    if found is None:
        raise InputError(
            f"The {to.type} relationships in the graph have no property {to.time!r}. "
            f"Name theirs with {named('time_property')}, "
            f"or choose another {named('relationship_type')}."
        )
    if found.kind is not to.kind:
        theirs = f"a {found.kind}" if found.kind else "text, a list or of mixed kinds"
        raise InputError(
            f"Each time in these rows is a {to.kind}, but the {to.time!r} of the {to.type} "
            f"relationships in the graph is {theirs}. The two do not compare, so choose "
            f"another {named('relationship_type')}."
        )
