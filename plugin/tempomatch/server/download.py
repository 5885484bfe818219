"""Fetch locked jars into the cache. Each is checked, and one that broke off is resumed."""

import hashlib
import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from http import HTTPStatus
from pathlib import Path
from threading import Event

import requests
from filelock import FileLock
from jgo.constants import MAVEN_CENTRAL_URL
from requests.adapters import HTTPAdapter, Retry
from rich.progress import BarColumn, DownloadColumn, Progress, TimeRemainingColumn

from tempomatch.server.folders import cache_folder, explaining_os_errors
from tempomatch.server.releases import Jar
from tempomatch.terminal import stderr
from tempomatch_core.errors import DatabaseError

THREADS = 8
ATTEMPTS = 3
TIMEOUT_SECONDS = 30
CHUNK_BYTES = 2**16
_MIRROR_HINT = "Behind a firewall, set HTTPS_PROXY, or TEMPOMATCH_MAVEN_URL to a Maven mirror."


def fetch(jars: Sequence[Jar], what: str) -> list[Path]:
    """The paths of `jars`, each with its locked checksum. Needs no network once they are there."""
    folder = cache_folder() / "jars"
    paths = [folder / jar.path for jar in jars]
    with explaining_os_errors(f"keep {what} in {folder}", "TEMPOMATCH_CACHE names another folder."):
        missing = [jar for jar in jars if not _is_whole(folder / jar.path, jar)]
        if missing:
            folder.mkdir(parents=True, exist_ok=True)
            with FileLock(folder / "download.lock"):
                _download_all(missing, folder, what)
    return paths


def _is_whole(path: Path, jar: Jar) -> bool:
    if _size(path) != jar.size:
        return False
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest() == jar.sha256


def _size(path: Path) -> int:
    return path.stat().st_size if path.exists() else 0


def _download_all(jars: Sequence[Jar], folder: Path, what: str) -> None:
    console, total = stderr(), sum(jar.size for jar in jars)
    console.print(f"Downloading {what} ({total / 1e6:.0f} MB) into {folder}. This happens once.")
    columns = (BarColumn(), DownloadColumn(), TimeRemainingColumn())
    bar = Progress(*columns, console=console, transient=True, disable=not console.is_terminal)
    with bar, requests.Session() as session, ThreadPoolExecutor(THREADS) as pool:
        task = bar.add_task(what, total=total)
        downloader = _Downloader(session, lambda count: bar.advance(task, count))
        try:
            jobs = [pool.submit(downloader.download, jar, folder / jar.path) for jar in jars]
            for job in as_completed(jobs):
                job.result()
        finally:
            downloader.abandoned.set()


class _Downloader:
    def __init__(self, session: requests.Session, advance: Callable[[int], None]) -> None:
        self.abandoned = Event()
        self._session = session
        self._advance = advance
        self._repository = (os.environ.get("TEMPOMATCH_MAVEN_URL") or MAVEN_CENTRAL_URL).rstrip("/")
        busy = Retry(3, connect=0, read=0, status_forcelist=(429, 502, 503, 504), backoff_factor=1)
        for scheme in ("http://", "https://"):
            session.mount(scheme, HTTPAdapter(max_retries=busy))

    def download(self, jar: Jar, path: Path) -> None:
        """Only a file with the locked checksum ever gets the jar's name."""
        if _is_whole(path, jar):  # Another process fetched it while this one waited for the lock.
            return
        path.parent.mkdir(parents=True, exist_ok=True)
        part = path.with_suffix(".part")
        self._advance(_size(part))
        for _ in range(ATTEMPTS):
            try:
                self._complete(jar, part)
            except requests.RequestException as error:
                # Not the error's own text, which can hold the password in a mirror's address.
                status = None if error.response is None else error.response.status_code
                cause = f"HTTP status {status}" if status else type(error).__name__
                failure = f"Cannot download {jar.name} ({cause}). Run the command again to resume."
                continue
            if self.abandoned.is_set():
                return
            if _is_whole(part, jar):
                part.replace(path)
                return
            self._discard(part)
            failure = f"{jar.name} does not have its locked checksum, so it was thrown away."
        raise DatabaseError(f"{failure} {_MIRROR_HINT}")

    def _complete(self, jar: Jar, part: Path) -> None:
        have = _size(part)
        if have >= jar.size or self.abandoned.is_set():
            return
        headers = {"Accept-Encoding": "identity"} | ({"Range": f"bytes={have}-"} if have else {})
        url = f"{self._repository}/{jar.path}"
        with self._session.get(url, headers=headers, stream=True, timeout=TIMEOUT_SECONDS) as reply:
            reply.raise_for_status()
            if reply.status_code != HTTPStatus.PARTIAL_CONTENT:
                self._discard(part)
            with part.open("ab") as file:
                for chunk in reply.iter_content(CHUNK_BYTES):
                    self._advance(file.write(chunk))
                    if self.abandoned.is_set() or file.tell() > jar.size:
                        return

    def _discard(self, part: Path) -> None:
        self._advance(-_size(part))
        part.unlink(missing_ok=True)
