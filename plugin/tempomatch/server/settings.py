"""The managed server's neo4j.conf, its ports and its heap."""

import os
import re
import socket
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path

from tempomatch.server.folders import write_whole
from tempomatch_core.errors import InputError

HOST = "127.0.0.1"
DEFAULT_HEAP = "2g"

_DEFAULTS = {
    "server.memory.pagecache.size": "512m",
    # Neo4j otherwise reserves half a gigabyte of disk for an empty database.
    "db.tx_log.preallocate": "false",
    "db.tx_log.rotation.retention_policy": "256M size",
}
_PRIVATE = {
    "server.default_listen_address": HOST,
    "dbms.usage_report.enabled": "false",
    "client.allow_telemetry": "false",
    "server.bolt.telemetry.enabled": "false",
}
_HEADER = "# Written at each start. Put settings of your own into extra.conf, beside this file.\n"


def heap_size(given: str | None) -> str:
    """The heap in Java's spelling: as given, else TEMPOMATCH_HEAP, else the default."""
    heap = given or os.environ.get("TEMPOMATCH_HEAP") or DEFAULT_HEAP
    size = re.fullmatch(r"([0-9]+) ?([mg])b?", heap.strip().lower())
    if not size or int(size[1]) < (128 if size[2] == "m" else 1):
        raise InputError(
            f"The heap must be a size such as '512m' or '4g', and at least 128m, not {heap!r}."
        )
    return size[1] + size[2]


def free_ports(*wished: int) -> list[int]:
    """Each wished port if it is free, else another. 0 wishes for none in particular."""
    ports = []
    with ExitStack() as held:
        for port in wished:
            probe = held.enter_context(socket.socket())
            if os.name == "posix":  # As Java does, to get past connections that are closing.
                probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            try:
                probe.bind((HOST, port))
            except OSError:
                probe.bind((HOST, 0))
            probe.listen()
            ports.append(probe.getsockname()[1])
    return ports


def read_settings(file: Path) -> dict[str, str]:
    """The `key=value` lines of a file, if it is there."""
    lines = file.read_text("utf-8", "replace").splitlines() if file.exists() else []
    settings = (line.partition("=") for line in map(str.strip, lines) if line and line[0] != "#")
    return {key.strip(): value.strip() for key, _, value in settings}


def ports_in(folder: Path) -> tuple[int, int]:
    """The Bolt and HTTP ports that `write_settings` left in a folder, or 0 for one that is gone."""
    settings = read_settings(folder / "neo4j.conf")
    bolt, http = (settings.get(f"server.{name}.listen_address", "0") for name in ("bolt", "http"))
    return int(bolt.rpartition(":")[2]), int(http.rpartition(":")[2])


def write_settings(folder: Path, bolt_port: int, http_port: int, more: Mapping[str, str]) -> None:
    """Write neo4j.conf. The user's extra.conf can change neither addresses nor telemetry."""
    addresses = {
        f"server.{connector}.{role}_address": f"{HOST}:{port}"
        for connector, port in (("bolt", bolt_port), ("http", http_port))
        for role in ("listen", "advertised")
    }
    settings = {
        **_DEFAULTS,
        **read_settings(folder / "extra.conf"),
        **more,
        **_PRIVATE,
        **addresses,
    }
    lines = (f"{key}={value}\n" for key, value in settings.items())
    write_whole(folder / "neo4j.conf", _HEADER + "".join(lines))
