"""Uploaded files, kept in a temporary folder under names that no request chooses."""

import re
import secrets
from collections.abc import AsyncIterator
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from starlette.exceptions import HTTPException

from tempomatch.procedures.source import DataSource
from tempomatch_core.errors import InputError
from tempomatch_core.model.stream import Stream
from tempomatch_core.options import Options

KEPT_UPLOADS = 8


@dataclass(frozen=True)
class Upload:
    """A source of timed edges. Its messages give the user's name for the file, not the server's."""

    name: str
    path: Path

    @property
    def id(self) -> str:
        return self.path.name.partition(".")[0]

    def read(self, options: Options) -> Stream:
        try:
            stream = DataSource(self.path).read(options)
        except InputError as error:
            raise type(error)(self._renamed(str(error))) from None
        return replace(stream, notes=tuple(map(self._renamed, stream.notes)))

    def _renamed(self, text: str) -> str:
        return text.replace(str(self.path), self.path.name).replace(self.path.name, self.name)


class Uploads:
    """The latest uploads. They go when the server stops."""

    def __init__(self) -> None:
        self._folder = TemporaryDirectory(prefix="tempomatch-uploads-")
        self._uploads: dict[str, Upload] = {}

    async def add(self, name: str, chunks: AsyncIterator[bytes]) -> Upload:
        extensions = re.search(r"(\.[A-Za-z0-9]{1,8}){1,2}\Z", name)
        stored = secrets.token_hex(8) + (extensions[0] if extensions else "")
        upload = Upload(name, Path(self._folder.name, stored))
        try:
            with upload.path.open("xb") as file:
                async for chunk in chunks:
                    file.write(chunk)
        except BaseException:
            upload.path.unlink(missing_ok=True)
            raise
        self._uploads[upload.id] = upload
        for old in list(self._uploads)[:-KEPT_UPLOADS]:
            self._uploads.pop(old).path.unlink()
        return upload

    def get(self, id: object) -> Upload:
        if upload := self._uploads.get(str(id)):
            return upload
        raise HTTPException(
            404, f"There is no upload {id!r}. The last {KEPT_UPLOADS} are kept. Upload it again."
        )

    def close(self) -> None:
        self._folder.cleanup()
