"""Where a load puts its rows: the options, else as the type was loaded, else the defaults."""

import re
from dataclasses import dataclass

from tempomatch_core.errors import InputError, named
from tempomatch_core.options.graph import LayoutOptions
from tempomatch_core.time.kinds import TimeKind
from tempomatch_cypher import schema
from tempomatch_cypher.statements import escape
from tempomatch_cypher.transaction import Record, Transaction
from tempomatch_loaders.graph.batches import CARRIED, are_wishes
from tempomatch_loaders.graph.relationship_types import extremes, size_and_record
from tempomatch_loaders.tidy import Tidy

_RECORDED = {
    "key": "key",
    "time_property": "timeProperty",
    "end_time_property": "endTimeProperty",
    **{f"{role}_property": f"{role}Property" for role in CARRIED},
}


@dataclass(frozen=True)
class Destination:
    """A relationship type, of which earlier loads have `recorded` something or nothing.

    `labels` and `text_ids` are for the source and for the target. The two labels differ for
    visits and bipartite rows. `carried` has the property of each of `CARRIED` that the rows have.
    """

    type: str
    labels: tuple[str, str]
    text_ids: tuple[bool, bool]
    key: str
    time: str
    end: str | None
    carried: dict[str, str]
    like: Tidy
    recorded: Record

    @property
    def kind(self) -> TimeKind:
        return self.like.kind

    @property
    def parts(self) -> dict[str, str]:
        """What the statements that load it need."""
        return {"type": self.type, "key": self.key, "time": self.time}

    def record(self, added: int, unfinished: list[str]) -> Record:
        """The properties of its TempomatchType node."""
        has_sides = self.labels[0] != self.labels[1]
        # A release of the first format would read such a type as plain timed edges.
        later = {
            **{f"{role}Property": name for role, name in self.carried.items()},
            "targetLabel": self.labels[1] if has_sides else None,
            "textTargets": self.text_ids[1] if has_sides else None,
            "visits": "place" in self.like.frame or None,
            "wishes": are_wishes(self.like.frame) or self.recorded.get("wishes"),
        }
        return later | {
            "name": self.type,
            "format": schema.FORMAT if any(later.values()) else schema.FIRST_FORMAT,
            "label": self.labels[0],
            "key": self.key,
            "textIds": self.text_ids[0],
            "timeProperty": self.time,
            "endTimeProperty": self.end,
            "zone": self.recorded.get("zone", self.like.zone),
            "relationships": self.recorded.get("relationships", 0) + added,
            "unfinished": unfinished or None,
        }


def type_of(options: LayoutOptions) -> str:
    """The relationship type that a load writes."""
    if isinstance(names := options.relationship_type, list):
        raise InputError(f"A load writes one type, not {len(names)}: {', '.join(names)}.")
    return names or schema.DEFAULT_TYPE


def destination_of(
    transaction: Transaction, options: LayoutOptions, like: Tidy
) -> tuple[Destination, int]:
    """Where rows `like` these go, and how many relationships are there now."""
    name, frame = type_of(options), like.frame
    size, recorded = size_and_record(transaction, name)
    if recorded:
        _require_same_layout(name, options, recorded)
        _require_same_columns(name, like, recorded)
    is_text = {column: frame[column].dtype.kind != "i" for column in frame}
    text_ids = recorded.get("textIds", is_text["source"])
    to = Destination(
        name,
        _labels(options, like, recorded),
        (text_ids, recorded.get("textTargets", is_text.get("place", text_ids))),
        options.key or recorded.get("key", schema.DEFAULT_KEY),
        options.time_property or recorded.get("timeProperty", schema.DEFAULT_TIME_PROPERTY),
        _end(options, like, recorded),
        _carried(options, like, recorded),
        like,
        recorded,
    )
    properties = [to.time, *filter(None, [to.end]), *to.carried.values()]
    for identifier in (*to.parts.values(), *to.labels, *properties):
        escape(identifier)
    for shared in {one for one in properties if properties.count(one) > 1}:
        raise InputError(f"Two of the rows' columns cannot both be the property {shared!r}.")
    if size and not are_wishes(frame):
        _require_same_kind(transaction, to)
    return to, size


def _labels(options: LayoutOptions, like: Tidy, recorded: Record) -> tuple[str, str]:
    are_visits = "place" in like.frame
    has_sides = are_visits or like.bipartite
    given = [options.label] if isinstance(options.label, str) else options.label or []
    if has_sides:
        given = [name.strip() for names in given for name in re.split("[|,]", names)]
    if len(given) > 1 + has_sides or len(set(given)) < len(given):
        most = "two different labels" if has_sides else "one label"
        raise InputError(f"This load writes {most}, not {len(given)}: {', '.join(given)}.")
    if recorded:
        stored = recorded["label"], recorded.get("targetLabel") or recorded["label"]
        if tuple(given) != stored[: len(given)]:
            raise _loaded_otherwise(
                recorded["name"], "label", ",".join(dict.fromkeys(stored)), ",".join(given)
            )
        return stored
    first = given[0] if given else schema.DEFAULT_LABEL
    if len(given) == 2 or not has_sides:
        return first, given[-1] if given else first
    is_place = are_visits and first != schema.DEFAULT_PLACE_LABEL
    return first, schema.DEFAULT_PLACE_LABEL if is_place else f"{first}Target"


def _end(options: LayoutOptions, like: Tidy, recorded: Record) -> str | None:
    end: str | None = recorded.get("endTimeProperty")
    if "end" in like.frame:
        return end or options.end_time_property or schema.DEFAULT_END_PROPERTY
    if options.end_time_property and not end:
        raise InputError(
            f"The rows are not intervals, so they have no end for {named('end_time_property')}. "
            f"Name the column of their ends with {named('end_time')} or {named('duration')}."
        )
    return end


def _carried(options: LayoutOptions, like: Tidy, recorded: Record) -> dict[str, str]:
    carried = {}
    for role in CARRIED:
        given = getattr(options, option := f"{role}_property")
        if role in like.frame:
            carried[role] = given or recorded.get(f"{role}Property", role)
        elif given:
            raise InputError(
                f"The rows have no {role} for {named(option)}. Name its column with {named(role)}."
            )
    return carried


def _require_same_layout(name: str, options: LayoutOptions, recorded: Record) -> None:
    for option, stored in _RECORDED.items():
        given = getattr(options, option)
        if given is not None and given != recorded.get(stored, given):
            raise _loaded_otherwise(name, option, recorded[stored], given)


def _loaded_otherwise(name: str, option: str, stored: str, given: str) -> InputError:
    return InputError(
        f"{name} was loaded with {named(option)} {stored}, not {given}. Leave {named(option)} out "
        f"to add to it, or choose another {named('relationship_type')}."
    )


def _require_same_columns(name: str, like: Tidy, recorded: Record) -> None:
    """Otherwise the rows that are there would be added again, or read in two ways."""
    were_visits = bool(recorded.get("visits"))
    then_and_now = {role: (f"{role}Property" in recorded, role in like.frame) for role in CARRIED}
    then_and_now["place"] = were_visits, "place" in like.frame
    then_and_now["bipartite"] = "targetLabel" in recorded and not were_visits, like.bipartite
    for option, (then, now) in then_and_now.items():
        if then != now:
            raise InputError(
                f"{name} was loaded {'with' if then else 'without'} {named(option)}. Load these "
                f"rows in the same way, or choose another {named('relationship_type')}."
            )


def _require_same_kind(transaction: Transaction, to: Destination) -> None:
    indexed = schema.is_indexed(transaction, to.type, to.time)
    found = extremes(transaction, to.type, to.time, indexed=indexed)
    if found is None and to.recorded.get("wishes"):
        return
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
