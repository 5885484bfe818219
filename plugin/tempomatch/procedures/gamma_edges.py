"""List the candidates (γ-edges) of a stream."""

from dataclasses import dataclass
from functools import cached_property
from time import perf_counter
from typing import Any

import pandas as pd

from tempomatch.options import Options
from tempomatch.procedures.instance import Instance, build, require_model
from tempomatch.procedures.result import Seconds
from tempomatch.procedures.source import Source


@dataclass(frozen=True, eq=False)
class GammaEdges:
    """The candidates of one window of a stream."""

    instance: Instance
    parameters: dict[str, Any]
    seconds: Seconds

    @cached_property
    def frame(self) -> pd.DataFrame:
        """A row for each candidate, in time order: source, target, start, end (exclusive), slot."""
        return self.instance.frame()

    def summary(self) -> dict[str, Any]:
        """The figures that `--json` prints."""
        return {
            "vertices": self.instance.edges.linked_vertices(),
            "timed_edges": len(self.instance.edges),
            "candidates": len(self.instance.problem),
        }


def gamma_edges(source: Source, options: Options) -> GammaEdges:
    """Find the candidates of the source's stream. Nothing is written."""
    require_model(options)
    began = perf_counter()
    stream = source.read(options)
    read = perf_counter()
    instance = build(stream, options)
    seconds = Seconds(read - began, perf_counter() - read)
    return GammaEdges(instance, instance.parameters(options), seconds)
