"""Compile the Java relay, and put it into a Neo4j home."""

import hashlib
import io
import re
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile, ZipInfo

from tempomatch.server.download import fetch
from tempomatch.server.folders import cache_folder, explaining_os_errors, write_whole
from tempomatch.server.installation import Installation
from tempomatch.server.java import class_path, run_tool
from tempomatch.server.releases import LTS
from tempomatch_core.errors import InputError

OLDEST_NEO4J = (5, 26)
_JAR = "tempomatch.jar"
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


def install(neo4j: Installation) -> Path:
    """Put the relay into a Neo4j, to run on this Python. Returns the jar's path."""
    folder = neo4j.plugins
    if (version := neo4j.version) is not None and version < OLDEST_NEO4J:
        raise InputError(
            f"The plugin needs Neo4j 5.26 or later, and {neo4j.home} has "
            f"{'.'.join(map(str, version))}. Upgrade Neo4j."
        )
    with explaining_os_errors(f"install into {folder}", "Run this as a user who may write there."):
        write_whole(folder / _JAR, _relay_jar())
        _name_python(folder / "tempomatch.properties")
    return folder / _JAR


def is_current(neo4j: Installation) -> bool:
    """Whether a Neo4j has the jar that `install` would put there."""
    jar = neo4j.plugins / _JAR
    return jar.exists() and jar.read_bytes() == _relay_jar()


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
            # With no date of its own, so that the same sources give the same bytes.
            jar.writestr(ZipInfo(file.relative_to(classes).as_posix()), file.read_bytes())
    return archive.getvalue()
