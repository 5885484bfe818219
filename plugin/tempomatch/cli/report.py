"""What commands print: answers on standard output, notes on standard error."""

import json
import sys
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from rich.cells import cell_len, set_cell_size

from tempomatch.phrases import model_text, number_text, proof_text
from tempomatch.terminal import stderr

if TYPE_CHECKING:
    import pandas as pd

    from tempomatch.procedures.result import Result

_SMALL_ANSWER = 60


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


def print_table(frame: "pd.DataFrame") -> None:
    """Print rows after an empty line, with times as people read them."""
    columns = [[str(name), *map(_printable, _readable(column))] for name, column in frame.items()]
    widths = [max(map(cell_len, column)) for column in columns]
    print()
    for line in zip(*columns, strict=True):
        print("  ".join(map(set_cell_size, line, widths)).rstrip())


def print_result(
    result: "Result", *, as_json: bool, vertex: list[str] | None = None, why_not: bool = False
) -> None:
    """The figures, and then the pairings of `vertex` or, on a terminal, all of a small answer."""
    from tempomatch.procedures.handouts import of_vertices
    from tempomatch.procedures.result import instance_of
    from tempomatch.procedures.sweep import records

    print_notes(result.notes)
    reasons = {"unpaired": result.unpaired(), "unmet": result.unmet()} if why_not else {}
    if as_json:
        why = {name: records(table) for name, table in reasons.items()}
        print_json(result.summary() | ({"why_not": why} if why_not else {}))
        return
    print_facts(_facts(result))
    if vertex or (sys.stdout.isatty() and 0 < result.size <= _SMALL_ANSWER):
        pairings = of_vertices(result.pairings, vertex, instance_of(result).stream.vertices)
        print_table(pairings.drop(columns="slot"))
    for table in reasons.values():
        if len(table):
            print_table(table)
    if why_not and not any(map(len, reasons.values())):
        print("\nEvery vertex has a pairing, and no request is unmet.")


def _facts(result: "Result") -> dict[str, object]:
    from tempomatch.procedures.result import instance_of

    proof = f"({proof_text(result.gap)})"
    figures: dict[str, object] = {
        "pairings": f"{result.size:,} {proof}",
        "upper bound": result.upper_bound,
    }
    if instance_of(result).problem.weight is not None:
        figures = {
            "pairings": result.size,
            "total weight": f"{number_text(result.total_weight)} {proof}",
            "weight bound": number_text(result.weight_bound),
        }
    seconds = result.summary()["seconds"]
    figures |= {name.replace("_", " "): value for name, value in result.measures.items()}
    figures |= {
        "model": model_text(result.parameters),
        "vertices": result.vertices,
        "timed edges": result.timed_edges,
        "candidates": result.candidates,
        "algorithm": result.algorithm,
        "seconds": ", ".join(f"{step} {spent:.2f}" for step, spent in seconds.items() if spent),
    }
    if result.run:
        figures["run"] = result.run
    return figures | (
        {"replaced": result.relationships_deleted} if result.relationships_deleted else {}
    )


def _readable(column: "pd.Series") -> "pd.Series":
    if column.dtype.kind != "M" or column.dt.microsecond.any():
        return column.astype(object).where(column.notna(), "")
    seconds, zone = ":%S" * bool(column.dt.second.any()), " %Z" * (column.dt.tz is not None)
    return column.dt.strftime(f"%a %Y-%m-%d %H:%M{seconds}{zone}")


def _printable(cell: object) -> str:
    """Users' text must not steer the terminal."""
    return "".join(one if one.isprintable() else ascii(one)[1:-1] for one in str(cell))
