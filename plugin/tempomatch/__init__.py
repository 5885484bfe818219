"""Temporal matching for Neo4j: the most pairings in which nobody is booked twice.

The names below are the public interface. Modules inside the package may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from tempomatch_core.errors import (
    DatabaseError,
    InputError,
    LimitError,
    TempomatchError,
    ViolationError,
)

if TYPE_CHECKING:
    from tempomatch.api.database import Database as Database
    from tempomatch.api.database import connect as connect
    from tempomatch.api.exploring import gamma_edges as gamma_edges
    from tempomatch.api.exploring import geometry as geometry
    from tempomatch.api.exploring import line_graph as line_graph
    from tempomatch.api.exploring import sweep as sweep
    from tempomatch.api.generating import generate as generate
    from tempomatch.api.kernels import first_window_kernel as first_window_kernel
    from tempomatch.api.kernels import kernel as kernel
    from tempomatch.api.matching import match as match
    from tempomatch.api.matching import read as read
    from tempomatch.api.matching import verify as verify
    from tempomatch.api.plotting import plot as plot
    from tempomatch.charts.chart import Chart as Chart
    from tempomatch.procedures.geometry import Geometry as Geometry
    from tempomatch.procedures.kernel import Kernel as Kernel
    from tempomatch.procedures.line_graph import LineGraph as LineGraph
    from tempomatch.procedures.result import Result as Result
    from tempomatch_core.model.stream import Stream as Stream

# Imported on first use, so that the command line starts without pandas and Numba.
_HOMES = {
    "Chart": "tempomatch.charts.chart",
    "Database": "tempomatch.api.database",
    "Geometry": "tempomatch.procedures.geometry",
    "Kernel": "tempomatch.procedures.kernel",
    "LineGraph": "tempomatch.procedures.line_graph",
    "Result": "tempomatch.procedures.result",
    "Stream": "tempomatch_core.model.stream",
    "connect": "tempomatch.api.database",
    "first_window_kernel": "tempomatch.api.kernels",
    "gamma_edges": "tempomatch.api.exploring",
    "generate": "tempomatch.api.generating",
    "geometry": "tempomatch.api.exploring",
    "kernel": "tempomatch.api.kernels",
    "line_graph": "tempomatch.api.exploring",
    "match": "tempomatch.api.matching",
    "plot": "tempomatch.api.plotting",
    "read": "tempomatch.api.matching",
    "sweep": "tempomatch.api.exploring",
    "verify": "tempomatch.api.matching",
}

__all__ = ["DatabaseError", "InputError", "LimitError", "TempomatchError", "ViolationError"]
__all__ += _HOMES


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version(__name__)
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
