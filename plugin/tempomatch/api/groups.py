"""The groups of options that each Python function takes. keywords.py is written from these."""

from tempomatch_core.options import (
    ClusterOptions,
    FileOptions,
    GraphOptions,
    KernelOptions,
    LineGraphOptions,
    LinkOptions,
    ModelOptions,
    RuleOptions,
    RunOptions,
    SolverOptions,
    SweepOptions,
    WindowOptions,
    WriteOptions,
)
from tempomatch_core.options.charts import ChartOptions
from tempomatch_core.options.generators import (
    CubicOptions,
    ParticleOptions,
    PathOptions,
    SatOptions,
    UnitBallOptions,
)
from tempomatch_core.options.graph import LayoutOptions, OpenEndOptions
from tempomatch_core.options.model import PeriodOptions

READ = (FileOptions, PeriodOptions)
MATCH = (ModelOptions, SolverOptions, FileOptions, ClusterOptions)
VERIFY = (ModelOptions, FileOptions)
CANDIDATES = (ModelOptions, FileOptions)
LINE_GRAPH = (ModelOptions, LineGraphOptions, FileOptions)
KERNEL = (ModelOptions, KernelOptions, FileOptions)
SWEEP = (SweepOptions, WindowOptions, RuleOptions, SolverOptions, FileOptions)
PLOT = (ChartOptions,)
GENERATE = (ParticleOptions, UnitBallOptions, SatOptions, CubicOptions, PathOptions)

GRAPH_LOAD = (LayoutOptions, FileOptions, LinkOptions, OpenEndOptions)
GRAPH_READ = (GraphOptions, WindowOptions)
GRAPH_MATCH = (ModelOptions, SolverOptions, GraphOptions, WriteOptions, ClusterOptions)
GRAPH_VERIFY = (ModelOptions, GraphOptions)
GRAPH_GAMMA_EDGES = (ModelOptions, GraphOptions, RunOptions)
GRAPH_LINE_GRAPH = (ModelOptions, LineGraphOptions, GraphOptions, RunOptions)
GRAPH_KERNEL = (ModelOptions, KernelOptions, GraphOptions)
GRAPH_SWEEP = (SweepOptions, WindowOptions, RuleOptions, SolverOptions, GraphOptions)
GRAPH_PAIRINGS = (WindowOptions,)
