"""What the names of columns say about their roles."""

import re
from collections.abc import Iterable, Sequence
from itertools import permutations

from tempomatch_core.options.files import FileOptions
from tempomatch_loaders.formats.table import Table
from tempomatch_loaders.layout.vocabulary import (
    COUNTERPARTS,
    DURATIONS,
    ENDS,
    LETTER_PAIRS,
    PEERS,
    SOURCES,
    TARGETS,
    TIME_WORDS,
    TWIN_WORDS,
    VERTICES,
    words,
)

_KNOWN = SOURCES.union(TARGETS, *LETTER_PAIRS, TIME_WORDS, VERTICES, ENDS, DURATIONS)
_PARTS = frozenset().union(*PEERS, *COUNTERPARTS)
# Neo4j's import header, as in :START_ID(User), and LDBC's, as in Forum.id.
_IMPORTED = re.compile(r"(?i):(START|END)_ID(?:\((.*)\))?")
_QUALIFIED = re.compile(r"([A-Z][A-Za-z]{2,})\d?\.id(\.\d|_\d)?")
_ANONYMOUS = re.compile(r"(?i)[a-mo-vx-z]?|(_?c|[vxf]|col|column|var|field|unnamed:)?[_ .]?\d+")


def is_known(name: str, options: FileOptions) -> bool:
    """Whether a cell reads like the name of a column that has a role."""
    given = [options.source, options.target, options.time, options.end_time, options.duration]
    if not any(map(str.isalpha, name)) or re.match(r"\s*\d", name):
        return False
    parts = words(name)
    if name.strip().casefold() in {flag.casefold() for flag in given if flag}:
        return True
    return "".join(parts) in _KNOWN or any(len(word) > 1 and word in _KNOWN for word in parts)


def is_pair(one: str, other: str) -> bool:
    """Whether two cells read like the names of a pair's two parts, such as mentor and mentee."""
    return _are_twins(words(one), words(other), PEERS | COUNTERPARTS)


def is_anonymous(name: str) -> bool:
    """Whether a name says nothing, as those that R, Spark and pandas make up: V3, _c2, 2."""
    return _ANONYMOUS.fullmatch(name) is not None


def named_columns(table: Table, names: Iterable[str]) -> list[int]:
    """The columns that have one of `names`, whatever the case and punctuation."""
    wanted = {"".join(words(name)) for name in names}
    return [at for at, name in enumerate(table.names) if "".join(words(name)) in wanted]


def named_pairs(table: Table, columns: Sequence[int]) -> list[tuple[int, int]]:
    """The pairs among `columns` whose names say most surely that they are source and target."""
    parts = {at: words(table.names[at]) for at in columns}
    likely = [at for at in columns if (_KNOWN | _PARTS) & set(parts[at]) or len(parts[at]) > 1]
    ranks = {
        (one, other): rank
        for one, other in permutations(likely[:200], 2)
        if (rank := _pair_rank(parts[one], parts[other])) is not None
    }
    sides = {at: _IMPORTED.search(table.names[at]) for at in columns}
    imported = sorted((side[1].upper() == "END", at) for at, side in sides.items() if side)
    if [is_end for is_end, _ in imported] == [False, True]:
        return [(imported[0][1], imported[1][1])]
    qualified = [at for at in columns if _QUALIFIED.fullmatch(table.names[at])]
    if not ranks and len(qualified) == 2:
        return [(qualified[0], qualified[1])]
    surest = min(ranks.values(), default=0)
    return [pair for pair, rank in ranks.items() if rank == surest]


def are_peers(one: str, other: str) -> bool:
    """Whether two names are those of two parts that vertices of one kind play."""
    ranks = (_pair_rank(words(a), words(b)) for a, b in ((one, other), (other, one)))
    return any(rank is not None for rank in ranks) and not are_counterparts(one, other)


def are_counterparts(one: str, other: str) -> bool:
    """Whether two names are those of parts that may have numberings of their own."""
    return any(
        _are_twins(words(a), words(b), COUNTERPARTS) for a, b in ((one, other), (other, one))
    )


def stated_kinds(one: str, other: str) -> tuple[str, str] | None:
    """The kinds of vertex that two names state, as :START_ID(User) and Forum.id do."""
    if (first := _IMPORTED.search(one)) and (second := _IMPORTED.search(other)):
        return first[2] or "", second[2] or ""
    if (first := _QUALIFIED.fullmatch(one)) and (second := _QUALIFIED.fullmatch(other)):
        return None if are_peers(one, other) or is_pair(one, other) else (first[1], second[1])
    return None


def _pair_rank(one: list[str], other: list[str]) -> int | None:
    if (one, other) == (["source"], ["target"]):
        return 0
    if SOURCES.intersection(one) and TARGETS.intersection(other):
        rest = set(one + other) - SOURCES - TARGETS
        return None if rest & TIME_WORDS else 1 if rest <= VERTICES else 3
    if len(one) != len(other):
        return None
    if len(one) == 1 and (one[0], other[0]) in LETTER_PAIRS:
        return 2
    if VERTICES.intersection(one) and _are_twins(one, other, TWIN_WORDS):
        return 2
    if _are_twins(one, other, PEERS | COUNTERPARTS):
        rest = set(one) & set(other)
        return None if rest - VERTICES - {"team", "player", "email"} else 4 if "id" in rest else 5
    return None


def _are_twins(one: list[str], other: list[str], pairs: frozenset[tuple[str, ...]]) -> bool:
    """Whether two names differ in just one word, and there by one of `pairs`."""
    differences = [pair for pair in zip(one, other, strict=False) if pair[0] != pair[1]]
    return len(one) == len(other) and len(differences) == 1 and differences[0] in pairs
