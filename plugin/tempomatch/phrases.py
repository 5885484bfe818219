"""Phrases that the terminal, notebooks and charts share."""

from collections.abc import Mapping
from typing import Any

_MODEL = (
    "gamma",
    "delta",
    "resolution",
    "rest",
    "capacity",
    "max_per_pair",
    "max_per_vertex",
    "max_at_once",
    "prefer",
)


def model_text(parameters: Mapping[str, Any]) -> str:
    """The lengths and rules of a job."""
    given = {name.replace("_", " "): parameters[name] for name in _MODEL if name in parameters}
    return ", ".join(
        f"{name} {' and '.join(value) if isinstance(value, list) else value}"
        for name, value in given.items()
    )


def number_text(number: float) -> str:
    """A weight, without the noise that sums of floats have in their last digits."""
    return f"{number:,}" if isinstance(number, int) else f"{number:,.10g}"


def proof_text(gap: float) -> str:
    return f"feasible, gap {gap:.2%}" if gap else "optimal"
