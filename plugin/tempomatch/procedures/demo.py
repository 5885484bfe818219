"""The whole job on a generated stream, for a first look."""

from dataclasses import dataclass
from typing import Any

from tempomatch.procedures.generate import particle_stream
from tempomatch.procedures.load import load
from tempomatch.procedures.match import match
from tempomatch.procedures.result import Result
from tempomatch.procedures.runs import verify_run
from tempomatch.solvers.greedy import greedy
from tempomatch.solvers.search import Monitor
from tempomatch.store import demo as queries
from tempomatch.store.source import GraphSource
from tempomatch.store.transaction import Graph, Record
from tempomatch_core.options import Options
from tempomatch_core.options.generators import ParticleOptions
from tempomatch_loaders.graph.load import Loaded

# A label and a type of its own keep the demo apart from the user's data.
LABEL, TYPE, RUN, GAMMA = "DemoGroup", "DEMO_NEAR", "demo", 3
PARTICLES = ParticleOptions(particles=48, groups=24, slots=100, radius=8)


@dataclass(frozen=True, eq=False)
class Demo:
    """The matching that the demo wrote, and what Neo4j then says about it."""

    result: Result
    greedy: int
    verified: int
    query: str
    first_pairings: list[Record]
    queries_to_try: list[str]

    def summary(self) -> dict[str, Any]:
        """The figures that `--json` prints."""
        names = ("greedy", "verified", "first_pairings", "queries_to_try")
        own = {name: getattr(self, name) for name in names}
        return self.result.summary() | {"run": RUN, "relationship_type": TYPE} | own


def load_demo(graph: Graph) -> Loaded:
    """Generate the stream, and load whatever the graph lacks of it."""
    options = Options.parse({"relationship_type": TYPE, "label": LABEL})
    return load(lambda: graph, particle_stream(PARTICLES).frame, options)


def match_demo(graph: Graph, monitor: Monitor | None = None) -> Demo:
    """Match the loaded stream, write the run in the place of the last one, and read it back."""
    options = Options.parse({"relationship_type": TYPE, "gamma": GAMMA, "write": RUN})
    result = match(GraphSource(graph), options, monitor)
    return Demo(
        result,
        greedy(result._instance.problem).size,
        verify_run(graph, RUN, Options()).total,
        *queries.first_pairings(graph, RUN),
        queries.queries_to_try(graph),
    )
