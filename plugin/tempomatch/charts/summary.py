"""A result as a notebook shows it. This needs no extra."""

from html import escape
from typing import TYPE_CHECKING

from tempomatch.phrases import model_text, proof_text

if TYPE_CHECKING:
    from tempomatch.procedures.result import Result

_FIRST_PAIRINGS = 5


def summary_html(result: "Result") -> str:
    """The figures, the notes and the first pairings, with users' text escaped."""
    proof = proof_text(result.gap)
    lines = [
        f"{model_text(result.parameters)} · {result.algorithm}, {result.seconds.solve:.2f} s",
        f"{result.vertices:,} vertices, {result.timed_edges:,} timed edges, "
        f"{result.candidates:,} candidates",
        *([f"Written as the run {result.run}."] if result.run else []),
        *result.notes,
    ]
    first = result.pairings.head(_FIRST_PAIRINGS)
    more = result.size - len(first)
    return "".join(
        [
            f"<div><p><strong>{result.size:,} pairings</strong> ({proof}), ",
            f"upper bound {result.upper_bound:,}<br>{'<br>'.join(map(escape, lines))}</p>",
            first.to_html(index=False, border=0, escape=True) if len(first) else "",
            f"<p>and {more:,} more in <code>.pairings</code></p>" if more else "",
            "</div>",
        ]
    )
