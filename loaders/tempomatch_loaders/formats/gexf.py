"""GEXF, Gephi's XML. It is parsed as a stream, and no entity is ever declared or fetched."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NoReturn
from xml.parsers import expat

import pyarrow as pa

from tempomatch_core.errors import InputError, LimitError
from tempomatch_core.options.files import FileOptions
from tempomatch_loaders.formats.container import MEGABYTE
from tempomatch_loaders.formats.header import MAX_COLUMNS
from tempomatch_loaders.formats.table import SAMPLE_ROWS, Batch, Table, in_groups
from tempomatch_loaders.formats.text import MAX_LINE, Text
from tempomatch_loaders.formats.timesets import Spell, intervals_in, moments_in, next_day

MAX_DEPTH = 64

_MARKUP = re.compile(r"(?i)\s*<(!doctype|!--|html|\?xml|(\w+:)?(gexf|graphml)\b)")
_ROOT = re.compile(r"<(\w+:)?gexf[\s>]")
_OWN = ("weight", "label", "kind")
_ALWAYS = ("-Inf", "Inf")


@dataclass
class _Edge:
    """`valued` has the times of its dynamic attributes, which count if it has no `spells`."""

    line: int
    source: str
    target: str
    values: dict[str, str]
    own: list[Spell]
    spells: list[Spell] = field(default_factory=list)
    valued: list[tuple[Spell, dict[str, str]]] = field(default_factory=list)

    @property
    def is_timed(self) -> bool:
        return bool(self.spells or self.own or self.valued)

    def times(self) -> list[tuple[Spell, dict[str, str]]]:
        """Each spell, with the dynamic values that are given for just that spell."""
        values: dict[Spell, dict[str, str]] = {}
        for spell, value in self.valued:
            values.setdefault(spell, {}).update(value)
        return [(spell, values.get(spell, {})) for spell in self.spells or self.own or values]


def gexf_table(text: Text, options: FileOptions) -> Table | None:
    """A row for each spell of each edge, with the edge's attributes. Other XML is refused."""
    if not _MARKUP.match(text.head):
        return None
    if not _ROOT.search(text.head):
        raise InputError(
            f"{text.content.title} is a web page or XML, not a table. "
            "Export the rows as CSV, or a graph as GEXF."
        )
    top = _Parser(text)
    first = list(islice(top.edges(), SAMPLE_ROWS))
    keys = [*top.titles.values(), *(key for key in _OWN if any(key in e.values for e in first))]
    keys = list(dict.fromkeys(keys))[:MAX_COLUMNS]
    is_timed = not first or bool(top.whole) or any(edge.is_timed for edge in first)
    roles = ["source", "target", *(["time", "end"] if is_timed else [])]
    roles = roles[:3] if top.in_moments else roles

    def rows() -> Iterator[tuple[int, list[str]]]:
        parser = _Parser(text)
        for edge in parser.edges():
            for spell, values in edge.times() or [(one, {}) for one in parser.whole or [_ALWAYS]]:
                own = [edge.source, edge.target, *spell][: len(roles)]
                yield edge.line, own + [values.get(key, edge.values.get(key, "")) for key in keys]

    def batches(columns: Sequence[int]) -> Iterator[Batch]:
        for group in in_groups(rows()):
            arrays = [pa.array([cells[at] for _, cells in group], pa.string()) for at in columns]
            yield Batch(arrays, [line for line, _ in group])

    note = (
        "Each spell of an edge is a row. It lasts up to its end, or through it if that is a date."
    )
    return Table(
        title=text.content.title,
        place="line {}",
        names=["source", "target", "start", "end"][: len(roles)] + keys,
        batches=batches,
        typed=False,
        notes=text.notes + (note,) * ("end" in roles),
        roles={role: at for at, role in enumerate(roles)},
    )


class _Parser:
    """One pass over the edges. `whole` is the time of the graph itself, if it has one."""

    def __init__(self, text: Text) -> None:
        self.titles: dict[str, str] = {}
        self.whole: list[Spell] = []
        self.in_moments = False
        self._text = text
        self._defaults: dict[str, str] = {}
        self._open: list[str] = []
        self._of_edges = False
        self._title = ""
        self._edge: _Edge | None = None
        self._done: list[_Edge] = []
        self._expat = expat.ParserCreate("utf-8")
        self._expat.StartElementHandler = self._start
        self._expat.EndElementHandler = self._end
        self._expat.StartDoctypeDeclHandler = self._refuse_doctype

    def edges(self) -> Iterator[_Edge]:
        fed = 0
        for piece in self._text.pieces():
            self._parse(piece, is_last=False)
            fed += len(piece)
            # Expat may put off a long tag until it has twice the bytes that it last tried.
            if fed - self._expat.CurrentByteIndex > 2 * MAX_LINE:
                limit = f"{MAX_LINE // MEGABYTE} MB"
                raise LimitError(f"{self._place}: a tag is longer than the limit of {limit}.")
            yield from self._done
            self._done = []
        self._parse(b"", is_last=True)
        yield from self._done

    @property
    def _place(self) -> str:
        return f"{self._text.content.title}, line {self._expat.CurrentLineNumber}"

    def _parse(self, piece: bytes, is_last: bool) -> None:
        try:
            self._expat.Parse(piece, is_last)
        except expat.ExpatError as error:
            raise InputError(
                f"{self._place}: this is not valid XML ({expat.ErrorString(error.code)}). "
                "Export or download the file again."
            ) from None

    def _refuse_doctype(self, *_: Any) -> NoReturn:
        raise InputError(
            f"{self._place}: GEXF has no DOCTYPE, and entities are never expanded. Take it out."
        )

    def _start(self, name: str, given: dict[str, str]) -> None:
        self._open.append(tag := name.rpartition(":")[2])
        if len(self._open) > MAX_DEPTH:
            raise LimitError(
                f"{self._place}: tags are nested deeper than the limit of {MAX_DEPTH}."
            )
        if self._edge is not None:
            self._within_edge(self._edge, tag, given)
        elif tag == "edge":
            values = self._defaults | {key: given[key] for key in _OWN if key in given}
            ends = given.get("source", ""), given.get("target", "")
            self._edge = _Edge(self._expat.CurrentLineNumber, *ends, values, _spells(given))
        elif tag == "graph":
            self.whole = _spells(given)
            self.in_moments = given.get("timerepresentation") == "timestamp"
        elif tag == "attributes":
            self._of_edges = given.get("class") == "edge"
        elif tag == "attribute" and self._of_edges:
            key = given.get("id", "")
            self._title = self.titles[key] = (
                "weight" if key == "weight" else given.get("title", key)
            )
        elif tag == "default" and self._of_edges:
            self._defaults[self._title] = ""
            self._expat.CharacterDataHandler = self._add_to_default

    def _add_to_default(self, text: str) -> None:
        self._defaults[self._title] = (self._defaults[self._title] + text)[:MAX_LINE]

    def _within_edge(self, edge: _Edge, tag: str, given: dict[str, str]) -> None:
        if tag in ("spell", "slice"):
            edge.spells += _spells(given) or [_ALWAYS]
        elif tag == "attvalue":
            key = given.get("for", given.get("id", ""))
            value = {self.titles.get(key, key): given.get("value", "")}
            if spells := _spells(given):
                edge.valued += [(spell, value) for spell in spells]
            else:
                edge.values |= value

    def _end(self, name: str) -> None:
        tag = self._open.pop()
        if tag == "edge" and self._edge is not None:
            self._done.append(self._edge)
            self._edge = None
        elif tag == "default":
            self._expat.CharacterDataHandler = None


def _spells(given: dict[str, str]) -> list[Spell]:
    """The times among a tag's attributes, in any of the ways of versions 1.1 to 1.3."""
    if "timestamp" in given or "timestamps" in given:
        moments = moments_in(given.get("timestamp") or given.get("timestamps", ""))
        return [(moment, moment) for moment in moments]
    if "intervals" in given:
        spells = intervals_in(given["intervals"], whole_steps=False)
        return [(start, next_day(end)) for start, end in spells]
    start = given.get("start") or next_day(given.get("startopen", ""))
    end = next_day(given.get("end", "")) or given.get("endopen", "")
    return [(start or _ALWAYS[0], end or _ALWAYS[1])] if start or end else []
