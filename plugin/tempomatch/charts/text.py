"""Users' text in a chart."""

import re

_NOT_XML = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def drawable(text: str) -> str:
    """Replace the characters that SVG cannot hold. One of them aborts the renderer's process."""
    return _NOT_XML.sub("\N{REPLACEMENT CHARACTER}", text)
