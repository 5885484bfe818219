"""Write the lock file of one Neo4j release: `python scripts/lock_neo4j.py 5.26.30`.

Needs Maven, whose choice of dependency versions is the one that Neo4j was tested with.
Further arguments are `group:artifact` pairs to leave out. A lock file's first line has its command.
"""

import hashlib
import re
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

LOCKS = Path(__file__).parents[1] / "plugin" / "tempomatch" / "server" / "locks"
BROWSER = "org.neo4j.client:neo4j-browser:5.24.0"
COMPILER = "org.eclipse.jdt:ecj:3.46.100"

POM = """<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>tempomatch</groupId><artifactId>lock</artifactId><version>0</version>
  <dependencies>{}</dependencies>
</project>"""
DEPENDENCY = """<dependency>
  <groupId>{}</groupId><artifactId>{}</artifactId><version>{}</version>
  <exclusions>{}</exclusions>
</dependency>"""
EXCLUSION = "<exclusion><groupId>{}</groupId><artifactId>{}</artifactId></exclusion>"
LISTED = re.compile(r"([\w.-]+):([\w.-]+):jar(:[\w.-]+)?:([\w.-]+):\w+:(.+?\.jar)")


def resolve(coordinates: list[str], left_out: tuple[str, ...]) -> str:
    """Maven's list of the jars that `coordinates` need at run time, with their paths."""
    exclusions = "".join(EXCLUSION.format(*each.split(":")) for each in left_out)
    dependencies = "".join(DEPENDENCY.format(*each.split(":"), exclusions) for each in coordinates)
    with TemporaryDirectory() as folder:
        Path(folder, "pom.xml").write_text(POM.format(dependencies))
        flags = ["-DincludeScope=runtime", "-DoutputAbsoluteArtifactFilename", "-DoutputFile=list"]
        subprocess.run(["mvn", "-B", "-q", "dependency:list", *flags], cwd=folder, check=True)
        return Path(folder, "list").read_text()


def main(version: str, *left_out: str) -> None:
    listing = resolve([f"org.neo4j:neo4j:{version}", BROWSER, COMPILER], left_out)
    lines = []
    for group, artifact, classifier, release, path in LISTED.findall(listing):
        content = Path(path).read_bytes()
        digest = hashlib.sha256(content).hexdigest()
        lines.append(f"{group}:{artifact}:{release}{classifier} {len(content)} {digest}\n")
    command = " ".join(("scripts/lock_neo4j.py", version, *left_out))
    header = f"# Made by {command}. Coordinates, bytes, SHA-256.\n"
    (LOCKS / f"{version}.lock").write_text(header + "".join(sorted(lines)))


if __name__ == "__main__":
    main(*sys.argv[1:])
