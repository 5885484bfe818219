"""From a path or standard input to plain bytes that can be read more than once."""

import bz2
import gzip
import lzma
import re
import shutil
import sys
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from difflib import get_close_matches
from pathlib import Path, PurePosixPath
from tempfile import SpooledTemporaryFile, gettempdir
from typing import IO, Any

from tempomatch_core.errors import InputError, LimitError, named
from tempomatch_core.options.declaration import did_you_mean
from tempomatch_core.options.files import FileOptions
from tempomatch_loaders.formats.table import listed

MEGABYTE = 10**6
# Edge lists shrink 3 to 30 times. Small files may do far better, and cannot do harm.
MAX_RATIO = 100
ALWAYS_ALLOWED = 256 * MEGABYTE
_MAX_LAYERS = 4
_IN_MEMORY = 8 * MEGABYTE

_DECOMPRESSORS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_ZIP = rb"PK(\x03\x04|\x05\x06)"
_TAR = rb"(?s).{257}ustar[\x00 ]"
_DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError)
_ZIP_DAMAGE = (NotImplementedError, UnicodeDecodeError)  # from a garbled directory
_NOT_DATA = re.compile(r"(?i)(^|/)(__MACOSX/|\.[^./]|readme|licen[cs]e|meta\.|ent\.)")


class ChoiceError(InputError):
    """A workbook or an archive has several tables, and the options do not say which to read."""

    choices: tuple[str, ...] = ()

    @classmethod
    def among(cls, choices: Iterable[str], finding: str, options: FileOptions) -> "ChoiceError":
        way_out = f"Choose one with {named('sheet')}"
        if options.is_beside:
            way_out = "Save the one that is meant as a file of its own"
        error = cls(f"{finding}. {way_out}.")
        error.choices = tuple(choices)
        return error


@dataclass(frozen=True)
class Content:
    """Plain bytes. `name` is the file's own, and `limit` the most bytes that it may expand to."""

    file: IO[bytes]
    title: str
    name: str
    limit: int
    notes: tuple[str, ...] = ()
    siblings: tuple[str, ...] = ()

    def read(self, offset: int, size: int) -> bytes:
        self.file.seek(offset)
        return self.file.read(size)

    def begins(self, pattern: bytes) -> bool:
        return re.match(pattern, self.read(0, 512)) is not None

    def require_within_limit(self, size: int) -> None:
        if size > self.limit:
            raise LimitError(
                f"{self.title} holds more than {self.limit // MEGABYTE:,} MB once it is "
                "decompressed, which is the limit for it. If you trust the file, raise the "
                f"limit with {named('max_decompressed')}."
            )

    @property
    def is_workbook(self) -> bool:
        if not self.begins(_ZIP):
            return False
        with zipfile.ZipFile(self.file) as archive:
            return "xl/workbook.xml" in archive.namelist()


@contextmanager
def open_content(path: str, options: FileOptions) -> Iterator[Content]:
    """Open `path`, or standard input for "-", and take off its layers of compression."""
    with ExitStack() as stack:
        file = _open(path, stack)
        limit = max(ALWAYS_ALLOWED, MAX_RATIO * file.seek(0, 2))
        if options.max_decompressed:
            limit = options.max_decompressed * MEGABYTE
        content = Content(file, "Standard input" if path == "-" else path, path, limit)
        for _ in range(_MAX_LAYERS):
            if (inner := _unpack(content, options, stack)) is None:
                break
            content = inner
        yield content


@contextmanager
def scratch_file() -> Iterator[IO[bytes]]:
    """A temporary file with no name, so that not even a killed process leaves it behind."""
    with SpooledTemporaryFile(_IN_MEMORY) as file:
        yield file


def append(file: IO[bytes], data: bytes) -> None:
    """Write to a scratch file."""
    try:
        file.write(data)
        file.flush()
    except OSError as error:
        raise InputError(
            f"Cannot keep a working copy of the input in {gettempdir()}: {error.strerror}. "
            "Set TMPDIR to a folder with more room."
        ) from None


def _open(path: str, stack: ExitStack) -> IO[bytes]:
    file: IO[bytes]
    try:
        if path != "-":
            file = stack.enter_context(Path(path).expanduser().open("rb"))
            if file.seekable():
                return file
        elif sys.stdin is None or sys.stdin.isatty():
            raise InputError("Nothing is piped into standard input. Pipe a file in, or name one.")
        else:
            file = sys.stdin.buffer
        copy = stack.enter_context(scratch_file())
        shutil.copyfileobj(file, copy)
    except FileNotFoundError:
        raise InputError(f"There is no file {path}.{_nearest_file(path)}") from None
    except IsADirectoryError:
        raise InputError(f"{path} is a folder with no .parquet file. Name a file in it.") from None
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"Cannot read {path}: {getattr(error, 'strerror', error)}.") from None
    return copy


def _nearest_file(path: str) -> str:
    if "://" in path or re.match(r"(https?|ftp|s3):/", path):
        return " Addresses are not fetched: download the file first."
    wanted = Path(path)
    names = [other.name for other in wanted.parent.glob("*")]
    nearest = get_close_matches(wanted.name, names, n=1, cutoff=0.8)
    return f" Did you mean {wanted.with_name(nearest[0])}?" if nearest else ""


def _unpack(content: Content, options: FileOptions, stack: ExitStack) -> Content | None:
    """What is inside one layer, or None if `content` is plain."""
    try:
        for magic, decompress in _DECOMPRESSORS.items():
            if content.begins(magic):
                content.file.seek(0)
                name = re.sub(r"(?i)\.(gz|bz2|xz)$", "", content.name)
                return _copied(replace(content, name=name), decompress(content.file), stack)
        if content.begins(_ZIP) and not content.is_workbook:
            return _from_zip(content, options, stack)
        if content.begins(_TAR):
            return _from_tar(content, options, stack)
    except _DAMAGE + _ZIP_DAMAGE as error:
        raise InputError(
            f"{content.title} is damaged or cut short ({error}). Copy or download it again."
        ) from None
    return None


def _from_zip(content: Content, options: FileOptions, stack: ExitStack) -> Content:
    with zipfile.ZipFile(content.file) as archive:
        names = [member.filename for member in archive.infolist() if not member.is_dir()]
        if "mimetype" in names and "content.xml" in names:
            raise InputError(f"{content.title} is an OpenDocument file. Save it as xlsx or CSV.")
        inner = _member(content, names, options)
        content.require_within_limit(archive.getinfo(inner.name).file_size)
        try:
            return _copied(inner, archive.open(inner.name), stack)
        except RuntimeError:
            raise InputError(
                f"{content.title} is encrypted, or packed in an unusual way. Unpack it first."
            ) from None


def _from_tar(content: Content, options: FileOptions, stack: ExitStack) -> Content:
    content.file.seek(0)
    with tarfile.open(fileobj=content.file, mode="r:") as archive:
        inner = _member(content, [member.name for member in archive if member.isfile()], options)
        return _copied(inner, archive.extractfile(inner.name), stack)


def _member(content: Content, names: list[str], options: FileOptions) -> Content:
    """`content` under the name of the archive's one data file, or of the one that was asked for."""
    data = [name for name in names if not _NOT_DATA.search(name)]
    asked = [name for name in names if options.sheet in (name, PurePosixPath(name).name)]
    if not asked and not data:
        raise InputError(f"{content.title} is an archive with no data file in it.")
    lone_workbook = len(data) == 1 and data[0].lower().endswith(".xlsx")
    if options.sheet and not asked and not lone_workbook:
        raise InputError(
            f"{content.title} holds no file {options.sheet!r}. {did_you_mean(options.sheet, data)}"
        )
    if len(chosen := asked or data) > 1:
        finding = f"{content.title} holds several files: {listed(chosen)}"
        raise ChoiceError.among(chosen, finding, options)
    notes = (f"Read {chosen[0]} from the archive.",) if len(names) > 1 else ()
    siblings = tuple(data) if len(data) > 1 else ()
    return replace(content, name=chosen[0], notes=content.notes + notes, siblings=siblings)


def _copied(content: Content, packed: Any, stack: ExitStack) -> Content:
    """Decompress all before parsing any, so that a file past the limit costs no memory."""
    copy = stack.enter_context(scratch_file())
    with packed:
        while piece := packed.read(MEGABYTE):
            content.require_within_limit(copy.tell() + len(piece))
            append(copy, piece)
    return replace(content, file=copy)
