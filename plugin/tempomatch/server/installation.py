"""Where a Neo4j has its settings, its jars and its plugins."""

import os
import re
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cached_property
from pathlib import Path
from typing import Self

from tempomatch.server.folders import explaining_os_errors
from tempomatch.server.settings import read_settings
from tempomatch_core.errors import InputError

# The Debian and RPM packages spread Neo4j over the system. These are relative to its root.
_PACKAGE_HOME = Path("var/lib/neo4j")
_PACKAGE_CONF = Path("etc/neo4j")
_PACKAGE_PROGRAM = Path("usr/share/neo4j")


@dataclass(frozen=True)
class Installation:
    """A Neo4j by its two folders, which it calls NEO4J_HOME and NEO4J_CONF."""

    home: Path
    conf: Path

    @classmethod
    def at(cls, home: Path) -> Self:
        """The Neo4j of a home, with the settings in NEO4J_CONF, or else where its layout has them.

        The folder of a package's program stands for that package's home.
        """
        conf = home / "conf"
        root = _root_of(home, _PACKAGE_HOME) or _root_of(home, _PACKAGE_PROGRAM)
        if root and not (conf / "neo4j.conf").exists() and (root / _PACKAGE_CONF).is_dir():
            home, conf = root / _PACKAGE_HOME, root / _PACKAGE_CONF
        if named := os.environ.get("NEO4J_CONF"):
            conf = Path(named).resolve()
            if not (conf / "neo4j.conf").exists():
                raise InputError(f"NEO4J_CONF names {conf}, which is no folder with a neo4j.conf.")
        found = cls(home, conf)
        if not found.plugins.is_dir() and not (found.settings and home.is_dir()):
            raise InputError(
                f"{home} is no Neo4j home: it has neither plugins/ nor conf/neo4j.conf. "
                "`neo4j console` prints the home first; Linux packages use /var/lib/neo4j."
            )
        return found

    @property
    def settings_file(self) -> Path:
        return self.conf / "neo4j.conf"

    @cached_property
    def settings(self) -> dict[str, str]:
        with explaining_os_errors("read Neo4j's settings", "Run this as a user who may read them."):
            return read_settings(self.settings_file)

    @property
    def plugins(self) -> Path:
        return self._folder("plugins") or self.home / "plugins"

    @property
    def lib(self) -> Path:
        usual, root = self.home / "lib", _root_of(self.home, _PACKAGE_HOME)
        packaged = root / _PACKAGE_PROGRAM / "lib" if root and not usual.is_dir() else None
        return self._folder("lib") or packaged or usual

    @property
    def version(self) -> tuple[int, ...] | None:
        """The release, if its jars can be found."""
        names = (jar.stem.split("-")[2] for jar in self.lib.glob("neo4j-kernel-[0-9]*.jar"))
        return min((tuple(map(int, re.findall(r"\d+", name))) for name in names), default=None)

    @property
    def allows_procedures(self) -> bool:
        """Whether the server's list of procedures to load, if it has one, has all of ours."""
        patterns = self.settings.get("dbms.security.procedures.allowlist", "*").split(",")
        return any(fnmatchcase("tempomatch.any", pattern.strip()) for pattern in patterns)

    def _folder(self, name: str) -> Path | None:
        # Neo4j 4 has the second key, and must be found in order to be refused.
        for key in (f"server.directories.{name}", f"dbms.directories.{name}"):
            if key in self.settings:
                return self.home / self.settings[key]
        return None


def _root_of(folder: Path, tail: Path) -> Path | None:
    """The system's root if `folder` is its `tail`. That of a mounted image is not /."""
    depth = len(tail.parts)
    return folder.parents[depth - 1] if folder.parts[-depth:] == tail.parts else None
