"""A result as a notebook shows it. This needs no extra."""

from collections.abc import Iterable
from html import escape

import pandas as pd

_FIRST_PAIRINGS = 5


def summary_html(proof: str, lines: Iterable[str], pairings: pd.DataFrame) -> str:
    """The figures, the notes and the first pairings, with users' text escaped."""
    first = pairings.head(_FIRST_PAIRINGS)
    more = len(pairings) - len(first)
    return "".join(
        [
            f"<div><p><strong>{len(pairings):,} pairings</strong> {proof}<br>",
            f"{'<br>'.join(map(escape, lines))}</p>",
            first.to_html(index=False, border=0, escape=True) if len(first) else "",
            f"<p>and {more:,} more in <code>.pairings</code></p>" if more else "",
            "</div>",
        ]
    )
