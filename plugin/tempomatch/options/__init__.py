"""Every option, declared once. Keywords, flags, Cypher keys and HTTP fields are spellings of these.

Nothing here imports NumPy or pandas, so that the command line's help is quick.
"""

from tempomatch.options.cluster import ClusterOptions
from tempomatch.options.explore import LineGraphOptions, LinkOptions, RunOptions, SweepOptions
from tempomatch.options.model import ModelOptions, WindowOptions
from tempomatch.options.papers import KernelOptions, PaperOptions
from tempomatch.options.ptas import PtasOptions
from tempomatch.options.search import SearchOptions
from tempomatch.options.write import WriteOptions
from tempomatch_loaders.graphoptions import GraphOptions
from tempomatch_loaders.positionoptions import PositionFileOptions as FileOptions


class SolverOptions(PtasOptions, PaperOptions, SearchOptions):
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
    "RunOptions",
    "SolverOptions",
    "SweepOptions",
    "WindowOptions",
    "WriteOptions",
]
