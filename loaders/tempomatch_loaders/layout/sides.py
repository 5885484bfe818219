"""Whether sources and targets are two kinds of vertex, each with a numbering of its own."""

from dataclasses import dataclass

from tempomatch_core.options.files import FileOptions
from tempomatch_loaders.formats.table import Table, shown
from tempomatch_loaders.layout.names import are_counterparts, are_peers, stated_kinds
from tempomatch_loaders.layout.vocabulary import THINGS, VERTICES, words
from tempomatch_loaders.values.times import holds_numbers


@dataclass(frozen=True)
class Sides:
    """They are kept `apart`, or the names only `suggest` two kinds."""

    apart: bool = False
    suggest: bool = False
    notes: tuple[str, ...] = ()


def sides_of(table: Table, options: FileOptions, source: int, target: int) -> Sides:
    """By the option, else by the format or the header."""
    if options.bipartite is not None:
        return Sides(apart=options.bipartite)
    one, other = table.names[source], table.names[target]
    why, kinds = table.two_kinds, stated_kinds(one, other)
    if kinds and kinds[0] != kinds[1]:
        why = f"the header says {shown(one)} and {shown(other)}"
    if why:
        note = f"The graph is bipartite, since {why}: a source and a target are never one vertex."
        return Sides(apart=True, notes=(note,))
    if kinds or are_peers(one, other):
        return Sides()
    nouns = [set(words(name)) - {"id"} for name in (one, other)]
    are_things = [any(word.removesuffix("id") in THINGS for word in own) for own in nouns]
    if are_things[0] != are_things[1]:
        return Sides(suggest=True)
    are_ids = all("".join(words(name)).endswith("id") for name in (one, other))
    differ = all(nouns) and not nouns[0] & nouns[1] and not nouns[0] | nouns[1] <= VERTICES
    is_likely = (are_ids and differ) or are_counterparts(one, other)
    return Sides(suggest=is_likely and holds_numbers(table.sample[source]))
