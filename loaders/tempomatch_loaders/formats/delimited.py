"""Delimited text. Arrow parses the regular blocks, and the csv module those that are not."""

import csv
import os
import re
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, islice

import pyarrow as pa

from tempomatch_core.errors import InputError
from tempomatch_core.options.files import FileOptions
from tempomatch_loaders.formats.escapes import doubled
from tempomatch_loaders.formats.header import HEAD_ROWS, Row, batch_of, find_heading, is_blank
from tempomatch_loaders.formats.regular import SPACES, regular_columns
from tempomatch_loaders.formats.table import Batch, Table
from tempomatch_loaders.formats.text import MAX_LINE, Block, Text, count_lines, lines_of

KONECT = re.compile(r"%\s*(sym|asym|bip)\b")
_THREADS = min(4, os.cpu_count() or 1)
_DELIMITERS = "\t;|,"
# "#python" can be an id, so such a line is a comment only where it has not a row's cells.
_COMMENT = re.compile(r"[#%]([\s#%]|$)")
_WORD = re.compile(r"[^ \t\r\n]+")


class _OpenQuoteError(Exception):
    """The lines end inside quotes that open on the line `index`."""

    def __init__(self, index: int) -> None:
        self.index = index


def delimited_table(text: Text, options: FileOptions, below: int = 0) -> Table:
    """Find the delimiter and the header, in the lines `below` the one of that number."""
    csv.field_size_limit(max(csv.field_size_limit(), 2 * MAX_LINE))
    lines, comments = _head(text, below)
    preamble = comments[0] if comments else ""
    delimiter = options.delimiter or (SPACES if KONECT.match(preamble) else _delimiter(lines))
    head = _head_rows(lines, delimiter)
    while len(head) > 1 and head[0][1][0][:1] in ("#", "%") and len(head[0][1]) != len(head[-1][1]):
        comments.append(lines[head.pop(0)[0] - 1])
    commented = (
        _split(line.lstrip("#% \t").replace('"', ""), mark)
        for line in reversed(comments)
        for mark in (delimiter, ",", SPACES)
    )
    heading = find_heading(text.content.title, head, options, commented, spaced=delimiter == SPACES)
    body = _Body(text, delimiter, len(heading.names), heading.start, heading.spills)
    return Table(
        title=text.content.title,
        place="line {}",
        names=heading.names,
        batches=body.batches,
        typed=False,
        delimiter=delimiter,
        preamble=preamble,
        two_kinds="KONECT marks it bip"
        if (mark := KONECT.match(preamble)) and mark[1] == "bip"
        else "",
        notes=text.notes + heading.notes,
    )


@dataclass(frozen=True)
class _Body:
    """The rows from the line `start` on. If the last column `spills`, a row may have more cells."""

    text: Text
    delimiter: str
    width: int
    start: int
    spills: bool

    def batches(self, columns: Sequence[int]) -> Iterator[Batch]:
        unfinished: list[str] = []
        opening = 0
        for (first, count, block), arrays in self._parsed(columns):
            if arrays and not unfinished:
                yield Batch(arrays, range(first, first + count))
                continue
            lines = unfinished + list(lines_of(block))
            batch, unfinished = self._irregular(lines, first - len(unfinished), columns)
            yield batch
            opening = first + count - len(unfinished)
            if sum(map(len, unfinished)) > MAX_LINE:
                break
        if unfinished:
            raise self._unclosed(opening)

    def _blocks(self) -> Iterator[Block]:
        for first, count, block in self.text.blocks():
            if first >= self.start:
                yield first, count, block
            elif (above := self.start - first) < count:
                cut = sum(len(line.encode()) for line in islice(lines_of(block), above))
                yield self.start, count - above, block[cut:]

    def _parsed(self, columns: Sequence[int]) -> Iterator[tuple[Block, list[pa.Array] | None]]:
        """Each block, with its columns if it is regular. Threads work a few blocks ahead."""
        parse = partial(regular_columns, self.delimiter, self.width, columns)
        blocks = self._blocks()
        for block in islice(blocks, 1):  # all that a sample needs
            yield block, parse(block)
        with ThreadPoolExecutor(_THREADS) as pool:
            jobs = ((block, pool.submit(parse, block)) for block in blocks)
            ahead = deque(islice(jobs, _THREADS))
            while ahead:
                ahead.extend(islice(jobs, 1))
                block, job = ahead.popleft()
                yield block, job.result()

    def _irregular(
        self, lines: list[str], first: int, columns: Sequence[int]
    ) -> tuple[Batch, list[str]]:
        """The rows of any lines, and the last lines if they end inside quotes."""
        rows: list[Row] = []
        comments, unfinished = 0, []
        try:
            for index, cells in _records(lines, self.delimiter):
                marked = lines[index][0] in "#%"
                if marked and (len(cells) != self.width or _COMMENT.match(lines[index])):
                    comments += 1
                elif lines[index].count('"') % 2 and self._swallows_rows(lines, index, cells):
                    raise self._unclosed(first + index)
                elif not is_blank(cells):
                    rows.append((first + index, cells[: self.width] if self.spills else cells))
        except _OpenQuoteError as error:
            unfinished = lines[error.index :]
        batch = batch_of(rows, self.width, columns, exact=self.delimiter == SPACES)
        marks = sum(lines[place - first][0] in "#%" for place in batch.places)
        return replace(batch, comments=comments, marked=marks), unfinished

    def _swallows_rows(self, lines: list[str], index: int, cells: list[str]) -> bool:
        """Whether a cell runs over lines that all look like rows, between two stray quotes."""
        more = sum(count_lines(cell.encode()) for cell in cells)
        spanned = lines[index : index + more + 1]
        return more > 0 and all(len(_split(line, self.delimiter)) == self.width for line in spanned)

    def _unclosed(self, line: int) -> InputError:
        return InputError(
            f"{self.text.content.title}, line {line}: a quote opens here and is not closed, so it "
            'swallows the rows after it. Close it, and write a quote within quotes as "".'
        )


def _records(lines: list[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """The cells of each record, with the index of its first line. A comment has no cells."""
    rest = enumerate(lines)
    for index, line in rest:
        if line[0] in "#%" and _COMMENT.match(line):
            yield index, []
        elif '"' not in line:
            yield index, _split(line, delimiter)
        else:
            if delimiter == SPACES:
                line = line.replace("\t", " ").strip() + "\n"
            more = chain([doubled(line, delimiter)], _until_closed(rest, index, delimiter))
            yield index, next(csv.reader(more, delimiter=delimiter, skipinitialspace=True))


def _split(line: str, delimiter: str) -> list[str]:
    return _WORD.findall(line) if delimiter == SPACES else line.rstrip("\r\n").split(delimiter)


def _until_closed(rest: Iterator[tuple[int, str]], opening: int, delimiter: str) -> Iterator[str]:
    for _, line in rest:
        yield doubled(line, delimiter, within_quotes=True)
    raise _OpenQuoteError(opening)


def _head(text: Text, below: int) -> tuple[list[str], list[str]]:
    """The first lines, with enough of them that are not comments, and the comments at the top."""
    lines: list[str] = []
    comments: list[str] = []
    filled = size = 0
    for line in chain.from_iterable(lines_of(block) for *_, block in text.blocks()):
        lines.append(line := "\n" if len(lines) < below else line)
        if _COMMENT.match(line) or KONECT.match(line):
            comments += [] if filled else [line]
        elif line.strip(_DELIMITERS + " \r\n"):
            filled, size = filled + 1, size + len(line)
        if filled == 2 * HEAD_ROWS or size > MAX_LINE:
            break
    return lines, comments


def _head_rows(lines: list[str], delimiter: str) -> list[Row]:
    rows: list[Row] = []
    try:
        filled = (record for record in _records(lines, delimiter) if not is_blank(record[1]))
        for index, cells in islice(filled, HEAD_ROWS):
            rows.append((index + 1, cells))
    except _OpenQuoteError as error:
        rows.append((error.index + 1, _split(lines[error.index], delimiter)))
    return rows


def _delimiter(lines: list[str]) -> str:
    """The mark that splits the most rows into three cells, or else two. Spaces come last."""
    head = "".join(lines)
    widths = {
        mark: [len(cells) for _, cells in _head_rows(lines, mark)] if mark in head else []
        for mark in _DELIMITERS + SPACES
    }
    for least in (3, 2):
        shares = {
            mark: sum(width >= least for width in found) / max(len(found), 1)
            for mark, found in widths.items()
        }
        best = max(_DELIMITERS, key=shares.__getitem__)
        if shares[best] >= 0.5 or shares[best] > shares[SPACES] / 2:
            return best
        if shares[SPACES] >= 0.5:
            return SPACES
    return SPACES
