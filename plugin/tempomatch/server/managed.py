"""Start, find and stop the managed Neo4j."""

import json
import re
import secrets
import socket
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

import psutil
from filelock import FileLock

from tempomatch.server import process
from tempomatch.server.folders import data_folder, explaining_os_errors, write_whole
from tempomatch.server.installation import Installation
from tempomatch.server.java import class_path, java_command, run_tool
from tempomatch.server.releases import LTS, Release
from tempomatch.server.settings import HOST, free_ports, heap_size, ports_in, write_settings
from tempomatch.terminal import stderr
from tempomatch_core.errors import DatabaseError, named

USER = "neo4j"
START_SECONDS = 600
_OPENED_PACKAGES = ("java.nio", "java.io", "sun.nio.ch")


@dataclass(frozen=True)
class Login:
    """What a driver needs."""

    uri: str
    user: str
    password: str = field(repr=False)


@dataclass(frozen=True)
class _State:
    """What the last start left in server.json. Its ports are kept for the next, if still free."""

    pid: int = 0
    bolt_port: int = 0
    http_port: int = 0
    heap: str = ""
    version: str = ""
    ready: bool = False

    @property
    def uri(self) -> str:
        return f"bolt://{HOST}:{self.bolt_port}"


class ManagedServer:
    """The Neo4j in `folder`, which is TEMPOMATCH_HOME or the user's data folder by default."""

    def __init__(self, folder: Path | None = None, release: Release = LTS) -> None:
        self.release = release
        self.home = (folder or data_folder()).resolve() / "neo4j"
        self.password_file = self.home / "password"
        self.log = self.home / "logs" / "neo4j.log"
        self._console = self.home / "logs" / "console.log"
        self._state_file = self.home / "server.json"
        self._arguments = self.home / "conf" / "java.arguments"

    def process(self) -> psutil.Process | None:
        """The server's process, if it runs."""
        pid = self._state().pid
        return process.find(pid, self.home) if pid else None

    def status(self) -> dict[str, Any]:
        """What `db status --json` prints. It creates nothing."""
        state = self._state()
        live = {
            "uri": state.uri,
            "browser": f"http://{HOST}:{state.http_port}/browser/",
            "pid": state.pid,
            "version": state.version,
            "heap": state.heap,
        }
        running = self.process() is not None
        return {
            "running": running,
            **(live if running else dict.fromkeys(live)),
            "user": USER,
            "password_file": str(self.password_file),
            "home": str(self.home),
        }

    def start(self, heap: str | None = None, settings: Mapping[str, str] | None = None) -> Login:
        """Return once the server answers. One that runs already is left as it is."""
        heap = heap_size(heap)
        with self._locked():
            if running := self.process():
                self._await_answer(running)
            else:
                self._launch(heap, settings or {})
            return self._login()

    def has_stale_plugin(self) -> bool:
        """Whether it was started by another release of tempomatch. The next start mends that."""
        from tempomatch.server import plugin

        return not plugin.is_current(Installation(self.home, self.home / "conf"))

    def stop(self) -> bool:
        """Stop the server cleanly, and say whether it ran."""
        if not self.home.exists() and self.process() is None:
            return False
        with self._locked():
            state = self._state()
            if running := self.process():
                process.end(running)
            self._save(replace(state, pid=0, ready=False))
        return running is not None

    def login(self, *, start: bool) -> Login:
        """The way into the server. If it is not running, `start` it or say how to."""
        running = self.process()
        if running and self._state().ready:
            return self._login()
        if running or start:
            return self.start()
        raise DatabaseError(
            "No Neo4j is named, and the managed one is not running. "
            f"Run `tempomatch db start`, or name a server with {named('uri')} or NEO4J_URI."
        )

    @contextmanager
    def _locked(self) -> Iterator[None]:
        way_out = "TEMPOMATCH_HOME names another folder."
        with explaining_os_errors(f"run Neo4j in {self.home}", way_out):
            self.home.mkdir(0o700, parents=True, exist_ok=True)
            with FileLock(self.home / "server.lock"):
                yield

    def _state(self) -> _State:
        try:
            saved = json.loads(self._state_file.read_text())
            return _State(**{key: type(any_)(saved[key]) for key, any_ in asdict(_State()).items()})
        except (OSError, ValueError, KeyError, TypeError):
            return self._recovered()

    def _recovered(self) -> _State:
        """What the process and its settings tell, when server.json is gone or damaged."""
        running = process.search(self.home, self._arguments)
        if running is None:
            return _State()
        ports = ports_in(self.home / "conf")
        started_with = (
            self._arguments.read_text(errors="replace") if self._arguments.exists() else ""
        )
        heap = re.search(r"-Xmx(\w+)", started_with)
        version = re.search(r"neo4j-kernel-([\d.]+)\.jar", started_with)
        return _State(running.pid, *ports, heap[1] if heap else "", version[1] if version else "")

    def _save(self, state: _State) -> None:
        write_whole(self._state_file, json.dumps(asdict(state)))

    def _login(self) -> Login:
        with explaining_os_errors("read the password", "Write it into that file again."):
            return Login(self._state().uri, USER, self.password_file.read_text().strip())

    def _launch(self, heap: str, settings: Mapping[str, str]) -> None:
        from tempomatch.server import download, plugin  # Slow to import, and rarely needed.

        version, conf, last = self.release.version, self.home / "conf", self._state()
        jars = download.fetch(self.release.jars(), f"Neo4j Community {version}")
        stderr().print(f"Starting Neo4j {version} in {self.home}. `tempomatch db stop` stops it.")
        bolt_port, http_port = free_ports(last.bolt_port, last.http_port)
        write_settings(conf, bolt_port, http_port, {**settings, **self.release.settings})
        plugin.install(Installation(self.home, conf))
        if not self.password_file.exists():
            self._set_password(jars)
        opens = (f"--add-opens=java.base/{name}=ALL-UNNAMED" for name in _OPENED_PACKAGES)
        options = [*opens, f"-Xmx{heap}", "-cp", class_path(jars)]
        command = [
            *java_command(self._arguments, options),
            self.release.main_class,
            process.home_argument(self.home),
            f"--config-dir={conf}",
        ]
        started = process.spawn(command, self.home, self._console)
        try:
            self._save(_State(started.pid, bolt_port, http_port, heap, version))
            self._await_answer(started)
        except BaseException:
            process.end(started)
            raise

    def _set_password(self, jars: list[Path]) -> None:
        password = secrets.token_hex(16)
        tool = ("org.neo4j.cli.AdminTool", "dbms", "set-initial-password", password)
        folders = {"NEO4J_HOME": str(self.home), "NEO4J_CONF": str(self.home / "conf")}
        run_tool("set Neo4j's password", jars, *tool, **folders)
        write_whole(self.password_file, password, 0o600)

    def _await_answer(self, server: psutil.Process) -> None:
        if not self._state().http_port:
            raise DatabaseError(
                f"The managed Neo4j still runs, but its files in {self.home} are gone. "
                "Run `tempomatch db stop`, and start it again."
            )
        deadline = time.monotonic() + START_SECONDS
        while not self._answers():
            if not process.is_alive(server):
                raise DatabaseError(f"Neo4j ended while starting. {self._last_words()}")
            if time.monotonic() > deadline:
                raise DatabaseError(f"Neo4j gave no answer in {START_SECONDS} s. See {self.log}.")
            time.sleep(process.POLL_SECONDS)
        self._save(replace(self._state(), ready=True))

    def _answers(self) -> bool:
        state = self._state()
        try:  # The HTTP port opens last.
            socket.create_connection((HOST, state.http_port), timeout=1).close()
        except OSError:
            return False
        from neo4j import GraphDatabase, exceptions

        auth = (USER, self._login().password)
        try:
            with GraphDatabase.driver(state.uri, auth=auth) as driver, driver.session() as session:
                session.run("RETURN 1").consume()
        except exceptions.AuthError:
            raise DatabaseError(
                f"The managed Neo4j refuses the password in {self.password_file}. "
                "If you changed the password, write the new one into that file."
            ) from None
        except (exceptions.DriverError, exceptions.Neo4jError):
            return False
        return True

    def _last_words(self) -> str:
        """Neo4j turns from the console to its own log once it has read its settings."""
        logs = (log for log in (self._console, self.log) if log.exists())
        log = max(logs, key=lambda log: log.stat().st_mtime)
        lines = log.read_text(errors="replace").splitlines()
        said = [line for line in lines if line.strip() and not line[0].isspace()]
        return "\n".join([f"The end of {log}:", *said[-5:]])


def managed_login(*, start: bool) -> Login:
    """The server for a job that names none. Only a job that brings data should `start` it."""
    return ManagedServer().login(start=start)
