"""Compile the Java relay, and put it into a Neo4j home."""

import hashlib
import io
import re
import sys
from fnmatch import fnmatch
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile

from tempomatch.server.download import fetch
from tempomatch.server.folders import cache_folder, explaining_os_errors, write_whole
from tempomatch.server.java import class_path, run_tool
from tempomatch.server.releases import LTS
from tempomatch.server.settings import read_settings
from tempomatch_core.errors import InputError

OLDEST_NEO4J = (5, 26)
# A jar that is compiled against the oldest release loads in the later ones too.
_COMPILED_AGAINST = {
    "annotations",
    "jackson-annotations",
    "jackson-core",
    "jackson-databind",
    "neo4j-common",
    "neo4j-gql-status",
    "neo4j-graphdb-api",
    "neo4j-kernel-api",
    "neo4j-logging",
    "neo4j-procedure-api",
    "neo4j-resource",
    "neo4j-values",
}
_FIRST_SETTINGS = """\
# The settings of the tempomatch plugin. Restart Neo4j after a change.
# The most Python processes, and so the most calls that run at once:
#workers=4
# How long a call waits for a free one:
#wait_seconds=300
"""


def install(home: Path) -> Path:
    """Put the relay into the Neo4j at `home`, to run on this Python. Returns the jar's path."""
    folder = _plugins_folder(home)
    _require_release(home)
    with explaining_os_errors(f"install into {folder}", "Run this as a user who may write there."):
        write_whole(folder / "tempomatch.jar", _relay_jar())
        _name_python(folder / "tempomatch.properties")
    return folder / "tempomatch.jar"


def is_allowed(home: Path) -> bool:
    """Whether the server's list of procedures to load, if it has one, includes ours."""
    patterns = _settings(home).get("dbms.security.procedures.allowlist", "*").split(",")
    return any(fnmatch("tempomatch.matching.stream", pattern.strip()) for pattern in patterns)


def _settings(home: Path) -> dict[str, str]:
    with explaining_os_errors("read Neo4j's settings", "Run this as a user who may read them."):
        return read_settings(home / "conf" / "neo4j.conf")


def _plugins_folder(home: Path) -> Path:
    settings = _settings(home)
    folder = home / settings.get("server.directories.plugins", "plugins")
    if not settings and not folder.is_dir():
        raise InputError(
            f"{home} is no Neo4j home: it has neither plugins/ nor conf/neo4j.conf. "
            "`neo4j console` prints the home first; Linux packages use /var/lib/neo4j."
        )
    return folder


def _require_release(home: Path) -> None:
    for jar in home.glob("lib/neo4j-kernel-[0-9]*.jar"):
        version = tuple(map(int, re.findall(r"\d+", jar.name.removeprefix("neo4j"))))
        if version < OLDEST_NEO4J:
            raise InputError(
                f"The plugin needs Neo4j 5.26 or later, and {home} has {jar.name}. Upgrade Neo4j."
            )


def _name_python(file: Path) -> None:
    """Set `python`, and keep the administrator's other lines."""
    lines = (file.read_text("utf-8") if file.exists() else _FIRST_SETTINGS).splitlines()
    kept = [line for line in lines if not re.match(r"\s*python\b", line)]
    python = sys.executable.replace("\\", "\\\\")
    write_whole(file, "\n".join([*kept, f"python={python}\n"]))


def _sources() -> list[Path]:
    """A wheel has the sources in this package, and a checkout has them in plugin/java."""
    here = Path(__file__).parent
    packaged = here / "relay-source"
    return sorted((packaged if packaged.is_dir() else here.parents[1] / "java").rglob("*.java"))


def _relay_jar() -> bytes:
    sources = _sources()
    digest = hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()
    cached = cache_folder() / "relay" / f"{digest[:16]}.jar"
    if not cached.exists():
        write_whole(cached, _compile(sources))
    return cached.read_bytes()


def _compile(sources: list[Path]) -> bytes:
    needed = [jar for jar in LTS.jars() if jar.artifact in {"ecj", *_COMPILED_AGAINST}]
    jars = fetch(needed, "the Java compiler and Neo4j's interfaces")
    archive = io.BytesIO()
    with TemporaryDirectory() as classes, ZipFile(archive, "w") as jar:
        flags = ("-17", "-proc:none", "-encoding", "UTF-8", "-cp", class_path(jars), "-d", classes)
        compiler = "org.eclipse.jdt.internal.compiler.batch.Main"
        run_tool("compile the plugin", jars, compiler, *flags, *map(str, sources))
        for file in sorted(Path(classes).rglob("*.class")):
            jar.write(file, file.relative_to(classes))
    return archive.getvalue()
