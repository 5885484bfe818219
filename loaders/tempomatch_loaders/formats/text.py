"""From bytes to text: encodings, and blocks of whole lines."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from io import BytesIO, TextIOWrapper
from itertools import islice

import numpy as np

from tempomatch_core.errors import InputError, LimitError, named
from tempomatch_loaders.formats.container import MEGABYTE, Content

MAX_LINE = 4 * MEGABYTE
_FIRST_PIECE, _PIECE = 2**16, 2**21
_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp932", "gb18030", "cp949", "big5"]

# The number of its first line, how many lines it has, and their text in UTF-8.
Block = tuple[int, int, bytes]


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
                f"xlsx, gzip, zip, bz2, xz or tar. If it is text, give its {named('encoding')}."
            )
        if (guess := _code_page(content)) is None:
            return cls(content, "utf-8", content.notes)
        note = (
            f"The file is not UTF-8, and is read as {guess} ({named('encoding')} says otherwise)."
        )
        return cls(content, guess, (*content.notes, note))

    @cached_property
    def head(self) -> str:
        """The beginning, by which a format is known."""
        return next(self.pieces()).decode()

    def pieces(self) -> Iterator[bytes]:
        """The text in sound UTF-8, cut between any two characters."""
        decoder = codecs.getincrementaldecoder(self.encoding)()
        for number, data in enumerate(_pieces(self.content)):
            if self.encoding != "utf-8" or not data.isascii() or decoder.getstate()[0]:
                try:
                    text = decoder.decode(data, final=not data)
                    data = (text if number else text.lstrip("\ufeff")).encode()
                except UnicodeError as error:
                    raise self._undecodable(number, error) from None
            yield data

    def blocks(self) -> Iterator[Block]:
        """The text in whole lines."""
        line, rest = 1, b""
        for piece in self.pieces():
            if len(rest) + len(piece) > MAX_LINE:
                ending = re.search(rb"[\r\n]", piece)
                self._require_short(line, len(rest) + (ending.start() if ending else len(piece)))
            # A carriage return at the very end may be the first half of a line ending.
            if cut := piece.rfind(b"\n") + 1 or piece.rfind(b"\r", 0, -1) + 1:
                block, rest = rest + memoryview(piece)[:cut], b""
                yield line, (count := count_lines(block)), block
                line += count
            rest += piece[cut:]
        if rest := rest.rstrip(b"\x1a"):
            block = rest.removesuffix(b"\r") + b"\n"
            yield line, count_lines(block), block

    def _require_short(self, line: int, length: int) -> None:
        if length > MAX_LINE:
            raise LimitError(
                f"{self.content.title}, line {line}: the line is longer than the limit of "
                f"{MAX_LINE // MEGABYTE} MB. Check that the file has a row on each line."
            )

    def _undecodable(self, pieces: int, error: UnicodeError) -> InputError:
        before = codecs.iterdecode(islice(_pieces(self.content), pieces), self.encoding, "replace")
        line = 1 + sum(count_lines(text.encode(errors="replace")) for text in before)
        if isinstance(error, UnicodeDecodeError):
            sound = error.object[: error.start].decode(self.encoding, "replace")
            line += count_lines(sound.encode())
        return InputError(
            f"{self.content.title}, line {line}: the text is not valid {self.encoding}. "
            f"Give the file's {named('encoding')}, or save it again as UTF-8."
        )


def count_lines(text: bytes) -> int:
    """How many line endings `text` has, of any system."""
    codes = np.frombuffer(text, np.uint8)  # several times as quick as bytes.count
    endings = codes == ord("\n")
    if b"\r" in text:
        endings |= (codes == ord("\r")) & ~np.append(endings[1:], False)
    return int(np.count_nonzero(endings))


def lines_of(block: bytes) -> Iterator[str]:
    """The lines of a block, with their endings as they are."""
    return TextIOWrapper(BytesIO(block), "utf-8", newline="")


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
            if not data.isascii() or decoder.getstate()[0]:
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
