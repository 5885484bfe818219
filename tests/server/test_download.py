import hashlib
import random
import socket
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest

from tempomatch import DatabaseError
from tempomatch.server.download import ATTEMPTS, CHUNK_BYTES, fetch
from tempomatch.server.releases import CALENDAR, LTS, Jar

CONTENT = random.Random(0).randbytes(10 * CHUNK_BYTES)
JAR = Jar("org.example", "part", "1.0", "linux", len(CONTENT), hashlib.sha256(CONTENT).hexdigest())


class Repository(BaseHTTPRequestHandler):
    def do_GET(self):
        mirror = self.server
        if self.path != "/org/example/part/1.0/part-1.0-linux.jar":
            self.send_error(404)
            return
        first = int(self.headers.get("Range", "bytes=0-")[6:-1]) if mirror.has_ranges else 0
        mirror.sent_from.append(first)
        self.send_response(206 if first else 200)
        self.send_header("Content-Length", str(len(mirror.content) - first))
        self.end_headers()
        self.wfile.write(mirror.content[first:][: mirror.breaks_after])

    def log_message(self, *arguments):
        pass


@pytest.fixture
def mirror(tmp_path, monkeypatch):
    with ThreadingHTTPServer(("127.0.0.1", 0), Repository) as server:
        server.content, server.sent_from = CONTENT, []
        server.has_ranges, server.breaks_after = True, None
        monkeypatch.setenv("TEMPOMATCH_MAVEN_URL", f"http://127.0.0.1:{server.server_port}/")
        monkeypatch.setenv("TEMPOMATCH_CACHE", str(tmp_path))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


def fetched():
    return fetch([JAR], "a jar")[0].read_bytes()


def interrupt(mirror):
    mirror.breaks_after = CHUNK_BYTES
    with pytest.raises(DatabaseError, match="Run the command again to resume"):
        fetched()
    mirror.breaks_after = None


def test_a_jar_is_downloaded_once_even_by_several_at_a_time(mirror):
    with ThreadPoolExecutor(3) as pool:
        jobs = [pool.submit(fetched) for _ in range(3)]
    assert [job.result() for job in jobs] == [CONTENT] * 3
    assert fetched() == CONTENT
    assert mirror.sent_from == [0]


def test_an_interrupted_download_resumes_at_the_byte_where_it_broke_off(mirror, tmp_path):
    interrupt(mirror)
    assert not list(tmp_path.rglob("*.jar"))
    assert fetched() == CONTENT
    assert mirror.sent_from == [attempt * CHUNK_BYTES for attempt in range(ATTEMPTS + 1)]


def test_a_mirror_that_ignores_ranges_gives_the_whole_jar_again(mirror):
    interrupt(mirror)
    mirror.has_ranges = False
    assert fetched() == CONTENT
    assert mirror.sent_from[ATTEMPTS:] == [0]


def test_a_damaged_beginning_is_not_built_upon(mirror, tmp_path):
    interrupt(mirror)
    next(tmp_path.rglob("*.part")).write_bytes(b"damage")
    assert fetched() == CONTENT


@pytest.mark.parametrize(
    "content", [CONTENT[::-1], CONTENT + b"more", b"<html>Sign in</html>"], ids=len
)
def test_a_jar_with_another_checksum_is_refused_and_not_kept(mirror, tmp_path, content):
    mirror.content, mirror.has_ranges = content, False
    with pytest.raises(DatabaseError, match=r"part-1\.0-linux\.jar does not have its locked check"):
        fetched()
    assert not list(tmp_path.rglob("part-*"))


def test_a_jar_that_was_damaged_in_the_cache_is_fetched_again(mirror):
    fetch([JAR], "a jar")[0].write_bytes(CONTENT[::-1])
    assert fetched() == CONTENT


def test_a_jar_that_the_mirror_lacks_is_named(mirror):
    with pytest.raises(DatabaseError, match=r"other-2\.jar \(HTTP status 404\)"):
        fetch([Jar("org.example", "other", "2", "", 1, "")], "a jar")


def test_no_connection_points_to_the_mirror_setting_and_hides_its_password(mirror, monkeypatch):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"http://me:secret@127.0.0.1:{deaf.getsockname()[1]}"
        monkeypatch.setenv("TEMPOMATCH_MAVEN_URL", address)
        with pytest.raises(DatabaseError, match="TEMPOMATCH_MAVEN_URL") as raised:
            fetched()
    assert "secret" not in str(raised.value)


@pytest.mark.parametrize("release", [LTS, CALENDAR], ids=lambda release: release.version)
def test_a_lock_file_has_its_release_the_browser_and_the_compiler(release):
    versions = {jar.artifact: jar.version for jar in release.jars()}
    assert versions["neo4j"] == release.version
    assert {"neo4j-browser", "ecj"} <= set(versions)
