r"""Quotes within quotes that are written `\"`, as Spark, MySQL and R's write.table do."""

import re
from functools import cache

_LONE = re.compile(rb'\\"[^"]')
_ESCAPE = re.compile(r'\\(["\\])')


def may_have_escapes(block: bytes) -> bool:
    return b"\\" in block and _LONE.search(block) is not None


def doubled(line: str, delimiter: str, *, within_quotes: bool = False) -> str:
    r"""The line with `""` for each `\"`, unless it is sound as it is, as with `"C:\data\"`."""
    if '\\"' not in line:
        return line
    closed, unclosed = _shapes(delimiter)
    other = _ESCAPE.sub(lambda found: '""' if found[1] == '"' else found[1], line)
    for shape in (closed, unclosed):
        for spelling in (line, other):
            if shape.fullmatch('"' * within_quotes + spelling):
                return spelling
    return line


@cache
def _shapes(delimiter: str) -> tuple[re.Pattern[str], re.Pattern[str]]:
    """Lines whose quotes all stand around cells: a whole row, and one whose last cell goes on."""
    mark = re.escape(delimiter)
    opened = r' *+"(?:[^"]++|"")*+'
    cell = rf'(?:{opened}"|[^"{mark}]*+)'
    before = rf"(?:{cell}{mark})*+"
    return re.compile(rf"{before}{cell}\s*"), re.compile(before + opened)
