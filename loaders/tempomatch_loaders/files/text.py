"""From bytes to text: encodings, and blocks of whole lines."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from tempomatch_cypher.errors import InputError, LimitError
from tempomatch_loaders.files.container import Content

MAX_LINE = 4_000_000
_FIRST_PIECE, _PIECE = 2**16, 2**20
_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp932", "gb18030", "cp949", "big5"]

# The number of its first line, how many lines it has, and their text.
Block = tuple[int, int, str]


@dataclass(frozen=True)
class Text:
    """Content in a known encoding."""

    content: Content
    encoding: str
    notes: tuple[str, ...]

    @classmethod
    def of(cls, content: Content, encoding: str | None) -> "Text":
        """Go by a byte-order mark, else by `encoding`, else by the bytes."""
        head = content.read(0, 4096)
        marked = (name for mark, name in _MARKS.items() if head.startswith(mark))
        if known := next(marked, encoding) or _unmarked_utf16(head):
            return cls(content, known, content.notes)
        if head.count(0) > 1 and re.search(rb"[\x01-\x08]|^\x00", head):
            raise InputError(
                f"{content.title} is not text, nor another format that can be read: Parquet, "
                "xlsx, gzip, zip, bz2, xz or tar. If it is text, give its --encoding."
            )
        if (guess := _code_page(content)) is None:
            return cls(content, "utf-8", content.notes)
        note = f"The file is not UTF-8, and is read as {guess} (--encoding says otherwise)."
        return cls(content, guess, (*content.notes, note))

    def pieces(self) -> Iterator[str]:
        """The text, cut anywhere."""
        decoder = codecs.getincrementaldecoder(self.encoding)()
        for number, data in enumerate(_pieces(self.content)):
            try:
                piece = decoder.decode(data, final=not data)
            except UnicodeError as error:
                raise self._undecodable(number, error) from None
            yield piece if number else piece.lstrip("\ufeff")

    def blocks(self) -> Iterator[Block]:
        """The text in whole lines."""
        line, rest = 1, ""
        for piece in self.pieces():
            if len(rest) + len(piece) > MAX_LINE:
                ending = re.search(r"[\r\n]", piece)
                self._require_short(line, len(rest) + (ending.start() if ending else len(piece)))
            text = rest + piece
            # A carriage return at the very end may be the first half of a line ending.
            cut = max(text.rfind("\n"), text.rfind("\r", 0, -1)) + 1
            block, rest = text[:cut], text[cut:]
            if block:
                yield line, (count := count_lines(block)), block
                line += count
        if rest := rest.rstrip("\x1a"):
            yield line, 1, rest.removesuffix("\r") + "\n"

    def _require_short(self, line: int, length: int) -> None:
        if length > MAX_LINE:
            raise LimitError(
                f"{self.content.title}, line {line}: the line is longer than the limit of "
                f"{MAX_LINE:,} characters. Check that the file is a table with a row on each line."
            )

    def _undecodable(self, pieces: int, error: UnicodeError) -> InputError:
        before = codecs.iterdecode(islice(_pieces(self.content), pieces), self.encoding, "replace")
        line = 1 + sum(map(count_lines, before)) if pieces else 1
        if isinstance(error, UnicodeDecodeError):
            line += count_lines(error.object[: error.start].decode(self.encoding, "replace"))
        return InputError(
            f"{self.content.title}, line {line}: the text is not valid {self.encoding}. "
            "Give the file's --encoding, or save it again as UTF-8."
        )


def count_lines(text: str) -> int:
    """How many line endings `text` has, of any system."""
    codes = np.frombuffer(text.encode(errors="replace"), np.uint8)  # ten times str.count's speed
    endings = codes == ord("\n")
    if "\r" in text:
        endings |= (codes == ord("\r")) & ~np.append(endings[1:], False)
    return int(np.count_nonzero(endings))


def _pieces(content: Content) -> Iterator[bytes]:
    """A small piece to sample, then large ones, then an empty one."""
    offset = 0
    while data := content.read(offset, _PIECE if offset else _FIRST_PIECE):
        yield data
        offset += len(data)
    yield b""


def _unmarked_utf16(head: bytes) -> str | None:
    """Digits and delimiters in UTF-16 have a zero in every other byte."""
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 8 and min(even, odd) * 10 < max(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _code_page(content: Content) -> str | None:
    """The likeliest code page, or None for UTF-8, even where that has a damaged byte."""
    decoder, sound = codecs.getincrementaldecoder("utf-8")(), True
    for data in _pieces(content):
        try:
            sound &= decoder.decode(data, final=not data).isascii()
        except UnicodeDecodeError:
            lines = [line for line in data.splitlines()[:20_000] if not line.isascii()]
            return _guess(b"\n".join(lines[:500])) if sound and data else None
    return None


def _guess(data: bytes) -> str | None:
    as_utf8 = data.decode("utf-8", "replace")
    if len(re.findall(r"[^\x00-\x7f\ufffd]", as_utf8)) >= as_utf8.count("\ufffd"):
        return None
    # Statistics mislead on a few names, and accents among plain letters are mostly Western.
    western = data.decode("cp1252", "replace")
    if "\ufffd" not in western and not re.search(r"[^\x00-\x7f]{4}", western):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(data, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "latin-1"
