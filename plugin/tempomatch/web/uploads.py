"""Uploaded files, kept in a temporary folder under names that no request chooses."""

import re
import secrets
from collections.abc import AsyncIterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock
from typing import Any

from starlette.exceptions import HTTPException

from tempomatch_core.errors import key_of
from tempomatch_core.options.rules import TABLES

KEPT_UPLOADS = 16


@dataclass(frozen=True)
class Upload:
    """A file, under the user's `name` for it."""

    name: str
    path: Path

    @property
    def id(self) -> str:
        return self.path.name.partition(".")[0]

    def worded(self, text: str) -> str:
        """A message with the user's name for the file in place of the server's."""
        return text.replace(str(self.path), self.path.name).replace(self.path.name, self.name)


class Uploads:
    """The uploads that were used last. They go when the server stops."""

    def __init__(self) -> None:
        self._folder = TemporaryDirectory(prefix="tempomatch-uploads-")
        self._uploads: dict[str, Upload] = {}
        self._lock = Lock()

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
        with self._lock:
            self._uploads[upload.id] = upload
            for old in list(self._uploads)[:-KEPT_UPLOADS]:
                self._uploads.pop(old).path.unlink()
        return upload

    def named_in(self, body: Mapping[str, Any]) -> dict[str, Upload]:
        """The upload of each field of a request that names one."""
        tables = [key for key in map(key_of, TABLES) if isinstance(body.get(key), str)]
        keys = [key for key in ("upload", *tables) if body.get(key) not in (None, "")]
        return {key: self.get(body[key]) for key in keys}

    def get(self, id: object) -> Upload:
        with self._lock:
            if upload := self._uploads.pop(str(id), None):
                self._uploads[upload.id] = upload
                return upload
        raise HTTPException(
            404,
            f"There is no upload {str(id)[:80]!r}. The last {KEPT_UPLOADS} are kept until the "
            "server stops. Upload the file again.",
        )

    def close(self) -> None:
        self._folder.cleanup()
