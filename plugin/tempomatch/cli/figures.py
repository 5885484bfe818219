"""Print the counts of a job that solves nothing."""

from collections.abc import Mapping
from typing import Any

from tempomatch.cli.report import print_facts, print_json


def print_figures(figures: Mapping[str, Any], run: str | None = None, *, as_json: bool) -> None:
    """Print `figures` for people or as JSON, with the name of the run if one was written."""
    figures = {**figures, **({"run": run} if run else {})}
    if as_json:
        print_json(figures)
        return
    print_facts(
        {
            name.replace("_", " "): f"{value:.4g}" if isinstance(value, float) else value
            for name, value in figures.items()
        }
    )
