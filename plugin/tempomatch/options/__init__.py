"""Every option, declared once. Keywords, flags, Cypher keys and HTTP fields are spellings of these.

Nothing here imports NumPy or pandas, so that the command line's help is quick.
"""

from tempomatch.options.model import ModelOptions, WindowOptions
from tempomatch.options.papers import PaperOptions
from tempomatch.options.search import SearchOptions
from tempomatch.options.write import WriteOptions
from tempomatch_loaders.fileoptions import FileOptions
from tempomatch_loaders.graphoptions import GraphOptions


class SolverOptions(PaperOptions, SearchOptions):
    """The solver."""


class Options(WriteOptions, GraphOptions, FileOptions, SolverOptions, ModelOptions):
    """All that a procedure can be told. Build it with `Options.parse`."""


__all__ = [
    "FileOptions",
    "GraphOptions",
    "ModelOptions",
    "Options",
    "SolverOptions",
    "WindowOptions",
    "WriteOptions",
]
