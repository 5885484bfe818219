"""What a matching job gives back."""

from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any, Literal

import pandas as pd

from tempomatch.phrases import model_text, proof_text
from tempomatch.procedures.instance import Instance
from tempomatch.procedures.notebook import summary_html
from tempomatch.solvers.search import Progress
from tempomatch_core.arrays import Int64
from tempomatch_core.model.problem import Solution, relative_gap


@dataclass(frozen=True)
class Seconds:
    """Where the time went."""

    read: float = 0.0
    build: float = 0.0
    solve: float = 0.0
    write: float = 0.0


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    """A matching, with a proved bound on how far it is from the optimum.

    Attributes
    ----------
    size, upper_bound
        The number of pairings, and a number that no matching exceeds.
    vertices, timed_edges, candidates
        The size of the problem, within the window.
    parameters
        The options that define the problem and the search, with defaults filled in.
    notes
        Sentences on how the data was read, what was left out, and what holds for this run.
    history
        Size and bound at each moment that one of them changed.
    run
        The name under which it was written to Neo4j, if it was.
    """

    size: int
    upper_bound: int
    algorithm: str
    vertices: int
    timed_edges: int
    candidates: int
    seconds: Seconds
    parameters: dict[str, Any] = field(repr=False)
    notes: tuple[str, ...] = field(repr=False)
    history: tuple[Progress, ...] = field(repr=False)
    run: str | None = None
    _instance: Instance = field(repr=False)
    _solution: Solution = field(repr=False)

    @property
    def gap(self) -> float:
        """`(upper_bound - size) / upper_bound`, or 0 when both are 0."""
        return relative_gap(self.size, self.upper_bound)

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        """Whether the matching is proved to be a largest one."""
        return "optimal" if self.size == self.upper_bound else "feasible"

    @cached_property
    def pairings(self) -> pd.DataFrame:
        """A row for each pairing, in time order: source, target, start, end (exclusive), slot."""
        return self._instance.frame(self._solution.chosen)

    def summary(self) -> dict[str, Any]:
        """The figures that `--json` prints."""
        names = ("size", "upper_bound", "gap", "status", "algorithm")
        counts = ("vertices", "timed_edges", "candidates")
        seconds = {step: round(spent, 4) for step, spent in asdict(self.seconds).items()}
        return {name: getattr(self, name) for name in names + counts} | {"seconds": seconds}

    def _repr_html_(self) -> str:
        lines = [
            f"{model_text(self.parameters)} · {self.algorithm}, {self.seconds.solve:.2f} s",
            f"{self.vertices:,} vertices, {self.timed_edges:,} timed edges, "
            f"{self.candidates:,} candidates",
            *([f"Written as the run {self.run}."] if self.run else []),
            *self.notes,
        ]
        proof = f"({proof_text(self.gap)}), upper bound {self.upper_bound:,}"
        return summary_html(proof, lines, self.pairings)


def instance_of(result: Result) -> Instance:
    """The problem behind a result. This is a function, so that it is no part of the class."""
    return result._instance


def chosen_of(result: Result) -> Int64:
    """The candidates of that problem that are the result's pairings."""
    return result._solution.chosen
