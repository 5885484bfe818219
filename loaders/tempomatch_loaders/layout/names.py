"""What the names of columns say about their roles."""

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import permutations

from tempomatch_core.errors import InputError, named
from tempomatch_core.options.files import FileOptions
from tempomatch_loaders.formats.table import Table
from tempomatch_loaders.values.times import holds_times

SKIPPED = "-"

_SOURCES = {"source", "src", "from", "sender", "caller", "origin", "tail"}
_TARGETS = {"target", "tgt", "dst", "dest", "destination", "to", "recipient", "receiver"}
_TARGETS |= {"callee", "head"}
_LETTER_PAIRS = [("i", "j"), ("u", "v"), ("a", "b"), ("s", "t"), ("s", "d")]
_TWIN_WORDS = [("1", "2"), ("a", "b"), ("i", "j"), ("u", "v"), ("left", "right"), ("start", "end")]
_VERTICES = {"id", "node", "vertex", "user", "person", "actor", "name", "ind", "p", "n", "v"}
# From the surest to the least sure.
_TIMES = [
    {"time", "t", "timestamp", "ts", "uhrzeit", "heure", "hora"},
    {"datetime", "date", "start", "begin", "onset", "when", "epoch", "unixtime", "unixts", "datum"},
    {"at", "slot", "frame", "step", "day", "zeit"},
]
ENDS = {"end", "endtime", "enddate", "stop", "until", "finish", "terminus"}
DURATIONS = {"duration"}
COORDINATES = {"x", "y", "lat", "lon", "lng", "latitude", "longitude"}
MEASURES = {"weight", "rating", "score", "amount", "count", "value", "rssi", "distance"}
_TIME_WORDS = set().union(*_TIMES)
_KNOWN = _SOURCES.union(_TARGETS, *_LETTER_PAIRS, *_TIMES, _VERTICES, ENDS, DURATIONS)


def words(name: str) -> list[str]:
    """The words of a name, in lower case: FromNodeId and from_node_id have the same."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    return re.findall(r"[^\W\d_]+|\d+", spaced.casefold())


def is_known(name: str, options: FileOptions) -> bool:
    """Whether a cell reads like the name of a column that has a role."""
    given = [options.source, options.target, options.time, options.end_time, options.duration]
    if not any(map(str.isalpha, name)) or re.match(r"\s*\d", name):
        return False
    parts = words(name)
    if name.strip().casefold() in {flag.casefold() for flag in given if flag}:
        return True
    return "".join(parts) in _KNOWN or any(len(word) > 1 and word in _KNOWN for word in parts)


def named_columns(table: Table, names: Iterable[str]) -> list[int]:
    """The columns that have one of `names`, whatever the case and punctuation."""
    wanted = {"".join(words(name)) for name in names}
    return [at for at, name in enumerate(table.names) if "".join(words(name)) in wanted]


def time_column(table: Table, options: FileOptions, taken: Collection[int] = ()) -> int | None:
    """The column that --time gives, or else the one whose name says most surely that it is time."""
    if options.time is not None:
        return table.index(options.time, "time")
    free = {at: words(name) for at, name in enumerate(table.names) if at not in taken}
    whole = [[at for at in free if "".join(free[at]) in tier] for tier in _TIMES]
    partly = [
        at
        for at, parts in free.items()
        if _TIME_WORDS & set(parts) and not (ENDS | DURATIONS) & set(parts)
    ]
    exact = [at for at in free if free[at] == ["time"]]
    for columns in (exact, *whole[:-1], sorted({*whole[-1], *partly})):
        # A sure name holds even if its cells are bad, so that they are reported as such.
        if len(columns) > 1 or not set(columns) <= set().union(*whole):
            columns = [at for at in columns if holds_times(table.sample[at], options)]
        if len(columns) > 1:
            raise InputError(
                f"{table.title}: the time could be {' or '.join(map(table.label, columns))}. "
                f"Say which with {named('time')}."
            )
        if columns:
            return columns[0]
    return None


def named_pairs(table: Table, columns: Sequence[int]) -> list[tuple[int, int]]:
    """The pairs among `columns` whose names say most surely that they are source and target."""
    parts = {at: words(table.names[at]) for at in columns}
    likely = [at for at in columns if _KNOWN.intersection(parts[at]) or len(parts[at]) > 1]
    ranks = {
        (one, other): rank
        for one, other in permutations(likely[:200], 2)
        if (rank := _pair_rank(parts[one], parts[other])) is not None
    }
    return [pair for pair, rank in ranks.items() if rank == min(ranks.values())]


def _pair_rank(one: list[str], other: list[str]) -> int | None:
    if (one, other) == (["source"], ["target"]):
        return 0
    if _SOURCES.intersection(one) and _TARGETS.intersection(other):
        rest = set(one + other) - _SOURCES - _TARGETS
        return None if rest & _TIME_WORDS else 1 if rest <= _VERTICES else 3
    if len(one) != len(other):
        return None
    if len(one) == 1:
        return 2 if (one[0], other[0]) in _LETTER_PAIRS else None
    differences = [pair for pair in zip(one, other, strict=True) if pair[0] != pair[1]]
    if len(differences) == 1 and differences[0] in _TWIN_WORDS and _VERTICES.intersection(one):
        return 2
    return None
