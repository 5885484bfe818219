"""Statements from their .cypher files, and the one place where identifiers are escaped.

In a file, `<name>` between backticks stands for a label, type or property, and a bare <name> for
a piece of another statement. Values are never put into the text: they are parameters.
"""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from importlib.resources import files

from tempomatch_core.errors import InputError

_PLACEHOLDER = re.compile(r"`<([a-z_]+)>`|<([a-z_]+)>")
_COMMENT_LINE = re.compile(r"^\s*//.*\n", re.MULTILINE)


class Cypher(str):
    """Text that is Cypher already. Nothing else is accepted as a piece of a statement."""


NOTHING = Cypher("")


def escape(name: str) -> Cypher:
    """Quote a label, type or property, so that Neo4j reads back exactly `name`."""
    if not name or "\0" in name:
        raise InputError(f"Neo4j cannot use {name!r} as a label, type or property.")
    # Neo4j expands \u0060 to a backtick before it parses, so no backslash may stay as it is.
    return Cypher("`" + name.replace("\\", "\\u005C").replace("`", "``") + "`")


def any_label(labels: Sequence[str]) -> Cypher:
    """What follows a node's variable so that it has one of `labels`, if there are any."""
    return Cypher(":" + "|".join(map(escape, labels))) if labels else NOTHING


def listed(pieces: Iterable[Cypher]) -> Cypher:
    """Pieces with commas between them."""
    return Cypher(", ".join(pieces))


def statement(path: str, /, **parts: str) -> Cypher:
    """The statement in the file `path`.cypher of this package, with its placeholders filled."""

    def fill(placeholder: re.Match[str]) -> str:
        identifier, piece = placeholder.groups()
        if identifier:
            return escape(parts[identifier])
        if not isinstance(parts[piece], Cypher):
            raise TypeError(f"<{piece}> of {path}.cypher takes Cypher, not plain text.")
        return parts[piece]

    return Cypher(_PLACEHOLDER.sub(fill, _template(path)))


@cache
def _template(path: str) -> str:
    text = files(__package__).joinpath(f"{path}.cypher").read_text(encoding="utf-8")
    return _COMMENT_LINE.sub("", text).strip()
