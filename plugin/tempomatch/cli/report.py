"""What commands print: answers on standard output, notes on standard error."""

import json
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from tempomatch.phrases import model_text, proof_text
from tempomatch.terminal import stderr

if TYPE_CHECKING:
    from tempomatch.procedures.result import Result


def print_notes(notes: Iterable[str]) -> None:
    console = stderr()
    for note in notes:
        console.print(note, style="dim")


def print_json(value: Mapping[str, Any]) -> None:
    print(json.dumps(value, default=str))


def print_facts(facts: Mapping[str, object]) -> None:
    """Print names and values in two aligned columns."""
    width = max(map(len, facts), default=0)
    for name, value in facts.items():
        print(f"{name:<{width}}  {f'{value:,}' if type(value) is int else value}")


def print_result(result: "Result", *, as_json: bool) -> None:
    print_notes(result.notes)
    summary = result.summary()
    if as_json:
        print_json(summary)
        return
    spent = (f"{step} {seconds:.2f}" for step, seconds in summary["seconds"].items() if seconds)
    print_facts(
        {
            "pairings": f"{result.size:,} ({proof_text(result.gap)})",
            "upper bound": result.upper_bound,
            "model": model_text(result.parameters),
            "vertices": result.vertices,
            "timed edges": result.timed_edges,
            "candidates": result.candidates,
            "algorithm": result.algorithm,
            "seconds": ", ".join(spent),
        }
        | ({"run": result.run} if result.run else {})
    )
