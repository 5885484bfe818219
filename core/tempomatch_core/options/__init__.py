"""Every option, declared once. Keywords, flags, Cypher keys and HTTP fields are spellings of these.

Nothing here imports NumPy or pandas, so that the command line's help is quick.
"""

from tempomatch_core.options.cluster import ClusterOptions
from tempomatch_core.options.explore import LineGraphOptions, LinkOptions, RunOptions, SweepOptions
from tempomatch_core.options.graph import GraphOptions
from tempomatch_core.options.model import ModelOptions, WindowOptions
from tempomatch_core.options.papers import KernelOptions, PaperOptions
from tempomatch_core.options.positions import PositionFileOptions as FileOptions
from tempomatch_core.options.rules import RuleOptions
from tempomatch_core.options.search import SearchOptions
from tempomatch_core.options.write import WriteOptions


class SolverOptions(PaperOptions, SearchOptions):
    """The solver."""


class Options(
    ClusterOptions,
    LineGraphOptions,
    KernelOptions,
    WriteOptions,
    GraphOptions,
    FileOptions,
    SolverOptions,
    ModelOptions,
):
    """All that a procedure can be told. Build it with `Options.parse`."""


__all__ = [
    "ClusterOptions",
    "FileOptions",
    "GraphOptions",
    "KernelOptions",
    "LineGraphOptions",
    "LinkOptions",
    "ModelOptions",
    "Options",
    "RuleOptions",
    "RunOptions",
    "SolverOptions",
    "SweepOptions",
    "WindowOptions",
    "WriteOptions",
]
