"""Phrases that the terminal, notebooks and charts share."""

from collections.abc import Mapping
from typing import Any


def model_text(parameters: Mapping[str, Any]) -> str:
    return ", ".join(f"{name} {parameters[name]}" for name in ("gamma", "delta", "resolution"))


def proof_text(gap: float) -> str:
    return f"feasible, gap {gap:.2%}" if gap else "optimal"
