"""Where the rows of a relationship type are: by the options, else as it was loaded."""

from dataclasses import dataclass, replace

from tempomatch.store import catalog
from tempomatch.store.catalog import there_are
from tempomatch.store.columns import CARRIED, Columns
from tempomatch.store.transaction import Record, Transaction
from tempomatch_core.errors import InputError, named, setting
from tempomatch_core.options import GraphOptions
from tempomatch_core.options.rows import COUNT
from tempomatch_cypher.schema import DEFAULT_END_PROPERTY, DEFAULT_TIME_PROPERTY, scan_hint
from tempomatch_cypher.statements import Cypher, any_label, statement
from tempomatch_loaders.graph.relationship_types import size_and_record
from tempomatch_loaders.graph.unfinished import unfinished_notes


@dataclass(frozen=True)
class Layout:
    """One relationship type, whose `size` relationships are visits if there are `places`.

    `loaded` is what `load` recorded of it, and `scan` the hint for reading all of it.
    """

    type: str
    size: int
    labels: list[str]
    places: list[str]
    key: str | None
    columns: Columns
    bipartite: bool
    loaded: Record
    scan: Cypher
    notes: tuple[str, ...]

    @property
    def time(self) -> str:
        return self.columns.time

    @property
    def end(self) -> str | None:
        return self.columns.end

    @property
    def is_all_timed(self) -> bool:
        """Whether `load` wrote every relationship, each with this time."""
        as_loaded = (self.loaded.get("timeProperty"), self.loaded.get("relationships"))
        return as_loaded == (self.time, self.size) and not self.loaded.get("wishes")

    @property
    def parts(self) -> dict[str, str]:
        """What the statements that read it need."""
        ends = {"labels": any_label(self.labels), "targets": any_label(self.places or self.labels)}
        return {"type": self.type, "time": self.time, **ends}


def layouts_of(transaction: Transaction, options: GraphOptions) -> list[Layout]:
    """A layout for each type that the options name. All have the same kinds of column."""
    if options.relationship_type is None:
        raise InputError(
            f"Name the relationship type to read ({named('relationship_type')}), "
            f"or give a {named('query')}. " + _types(transaction)
        )
    if options.weight not in (None, COUNT):
        raise InputError(
            f"{named('weight')} names a column. "
            f"For a relationship's property, give {setting(weight_property=options.weight)}."
        )
    names = catalog.split(
        options.relationship_type, lambda: catalog.relationship_types(transaction)
    )
    labels = catalog.known_labels(transaction, options.label)
    found = [_layout(transaction, name, labels, options) for name in names]
    for option in options.given(*(f"{role}_property" for role in ("end_time", *CARRIED))):
        _require_property(transaction, found, getattr(options, option), option)
    return _alike(found)


def has_calendars(options: GraphOptions) -> bool:
    return bool(options.given("availability", "busy"))


def has_span(options: GraphOptions) -> bool:
    """Whether a row without a time would have a span for which it holds as a wish."""
    return has_calendars(options) or len(options.given("start", "end")) == 2


def no_such_property(
    transaction: Transaction, layout: Layout, name: str, option: str = "time_property"
) -> InputError:
    """The error for a property that none of the layout's relationships has."""
    found = catalog.sample(transaction, layout.type)
    if layout.places and name in found.properties:
        return InputError(
            f"No {layout.type} relationship leads from {' or '.join(layout.labels) or 'a node'} "
            f"to {' or '.join(layout.places)}. Visits lead to the label that {named('place')} "
            f"names, and these lead to: {', '.join(found.target_labels) or 'no label'}."
        )
    if layout.labels and name in found.properties:
        return InputError(
            f"No {layout.type} relationship with the property {name!r} joins two nodes with the "
            f"label {' or '.join(layout.labels)}. {there_are('labels', found.labels)}"
        )
    wishes = (
        f" Wishes need no time, but {named('availability')}, {named('busy')}, "
        f"or {named('start')} and {named('end')}."
    )
    return InputError(
        f"No {layout.type} relationship has the property {name!r}. "
        f"{there_are('properties', list(found.properties))} Name one with {named(option)}."
        + wishes
        * (option == "time_property" and not found.times(any_number=False))
    )


def _layout(transaction: Transaction, name: str, labels: list[str], given: GraphOptions) -> Layout:
    size, loaded = size_and_record(transaction, name)
    if not size:
        raise InputError(
            f"The database has no relationship of the type {name!r}. {_types(transaction)}"
        )
    places = catalog.known_labels(transaction, given.place)
    carried, notes = _carried(transaction, name, loaded, given)
    if loaded.get("visits") and not places:
        places = [loaded["targetLabel"]]
        notes.append(f"{name} was loaded as visits, so those who are at one place are linked.")
    time = given.time_property or loaded.get("timeProperty", DEFAULT_TIME_PROPERTY)
    same_time = time == loaded.get("timeProperty")
    end = given.end_time_property or (loaded.get("endTimeProperty") if same_time else None)
    wishes = has_span(given) and not places
    has_sides = "targetLabel" in loaded and not places
    layout = Layout(
        name,
        size,
        labels,
        places,
        given.key or loaded.get("key"),
        Columns(f"of the type {name}", time, end, carried, wishes, needs_end=bool(places)),
        has_sides if given.bipartite is None else given.bipartite,
        loaded,
        scan_hint(transaction, name),
        (*unfinished_notes(loaded), *notes),
    )
    if places and end is None:
        _require_property(transaction, [layout], time, "time_property")
        _require_property(transaction, [layout], DEFAULT_END_PROPERTY, "end_time_property")
        return replace(layout, columns=replace(layout.columns, end=DEFAULT_END_PROPERTY))
    return layout


def _carried(
    transaction: Transaction, name: str, loaded: Record, given: GraphOptions
) -> tuple[dict[str, str], list[str]]:
    """The property of each of `CARRIED` that is read, and notes on those that were not named."""
    carried, notes = {}, []
    for role, instead in zip(CARRIED, ("weight", None, "gamma"), strict=True):
        if own := getattr(given, f"{role}_property"):
            carried[role] = own
        elif stored := loaded.get(f"{role}Property"):
            if instead and given.given(instead):
                notes.append(f"{named(instead)} takes the place of the {role}s of {name}.")
            else:
                carried[role] = stored
                notes.append(f"Each {role} is the property {stored!r} of {name}, as loaded.")
    if given.weight == COUNT and COUNT in catalog.sample(transaction, name).properties:
        carried["weight"] = COUNT
        notes.append(f"Each weight is the property {COUNT!r} of {name}.")
    return carried, notes


def _alike(found: list[Layout]) -> list[Layout]:
    """A column that one type has is read of all, so that those without it are accounted for."""
    if len({bool(layout.places) for layout in found}) > 1:
        raise InputError("Some of these types were loaded as visits, and some not. Name one kind.")
    shared = {role: name for layout in found for role, name in layout.columns.carried.items()}
    return [
        replace(one, columns=replace(one.columns, carried={**shared, **one.columns.carried}))
        for one in found
    ]


def _require_property(
    transaction: Transaction, found: list[Layout], name: str, option: str
) -> None:
    """A relationship needs no end and no request, so a misspelt property would go unnoticed."""
    probes = (
        statement("catalog/any_with", type=layout.type, property=name, hint=layout.scan)
        for layout in found
    )
    if not any(transaction.run(probe) for probe in probes):
        raise no_such_property(transaction, found[0], name, option)


def _types(transaction: Transaction) -> str:
    return there_are("relationship types", catalog.relationship_types(transaction))
