"""Where tempomatch keeps data and downloads, and how it writes files there."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from uuid import uuid4

import platformdirs

from tempomatch_core.errors import DatabaseError


def data_folder() -> Path:
    """The folder of things that cannot be fetched again."""
    named = os.environ.get("TEMPOMATCH_HOME")
    return Path(named or platformdirs.user_data_path("tempomatch", False)).expanduser().resolve()


def cache_folder() -> Path:
    """The folder of downloads, which every home shares."""
    named = os.environ.get("TEMPOMATCH_CACHE")
    return Path(named or platformdirs.user_cache_path("tempomatch", False)).expanduser().resolve()


def write_whole(path: Path, content: str | bytes, mode: int = 0o644) -> None:
    """Replace a file in one step, so that nobody reads half of it or sees it with another mode."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{uuid4().hex}")
    try:
        draft.touch(mode)
        draft.chmod(mode)
        draft.write_bytes(content.encode() if isinstance(content, str) else content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def explaining_os_errors(job: str, way_out: str) -> Iterator[None]:
    """Turn a full disk or a folder that cannot be written into a message."""
    try:
        yield
    except OSError as error:
        raise DatabaseError(f"Cannot {job}: {error}. {way_out}") from None
