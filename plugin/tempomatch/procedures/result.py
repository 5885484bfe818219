"""What a matching job gives back."""

from dataclasses import asdict, dataclass, field
from functools import cached_property
from math import floor
from os import PathLike
from typing import Any, Literal

import numpy as np
import pandas as pd

from tempomatch.phrases import model_text, number_text, proof_text
from tempomatch.procedures.handouts import Ids, of_vertices
from tempomatch.procedures.instance import Instance
from tempomatch.procedures.notebook import summary_html
from tempomatch.procedures.reasons import unmet, unpaired
from tempomatch.solvers.search import Progress
from tempomatch_core.arrays import Int64
from tempomatch_core.errors import InputError, named
from tempomatch_core.model.listing import Listing
from tempomatch_core.model.problem import Solution, relative_gap
from tempomatch_loaders.output import write_pairings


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
    total_weight, weight_bound
        Their weight, and a weight that no matching exceeds. Without weights, each pairing weighs 1.
    measures
        The figures that `prefer` reached, and how many pairings were `kept` and `moved`.
    vertices, timed_edges, candidates
        The size of the problem, within the window.
    parameters
        The options that define the problem and the search, with defaults filled in.
    notes
        Sentences on how the data was read, what was left out, and what holds for this run.
    history
        Size and bound at each moment that one of them changed.
    run, relationships_written, relationships_deleted
        The name under which it was written to Neo4j, if it was, and how many relationships that
        created and deleted. Those of a kept run that stay in place are neither.
    """

    size: int
    upper_bound: int
    algorithm: str
    vertices: int
    timed_edges: int
    candidates: int
    seconds: Seconds
    measures: dict[str, int] = field(default_factory=dict, repr=False)
    parameters: dict[str, Any] = field(repr=False)
    notes: tuple[str, ...] = field(repr=False)
    history: tuple[Progress, ...] = field(repr=False)
    run: str | None = None
    relationships_written: int = field(default=0, repr=False)
    relationships_deleted: int = field(default=0, repr=False)
    _instance: Instance = field(repr=False)
    _solution: Solution = field(repr=False)

    @cached_property
    def total_weight(self) -> float:
        problem = self._instance.problem
        return (
            self.size
            if problem.weight is None
            else self._with_kept(problem.value(self._solution.chosen))
        )

    @cached_property
    def weight_bound(self) -> float:
        bound = self._solution.weight_bound
        return self.upper_bound if bound is None else self._with_kept(bound)

    @property
    def gap(self) -> float:
        """`(weight_bound - total_weight) / weight_bound`, or 0 when both are 0."""
        return relative_gap(self.total_weight, self.weight_bound)

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        """Whether the matching is proved to be a heaviest one, or without weights a largest."""
        return "optimal" if self.total_weight == self.weight_bound else "feasible"

    @cached_property
    def pairings(self) -> pd.DataFrame:
        """A row for each pairing, in time order: source, target, start, end (exclusive), slot.

        `weight` and `request` follow where the job was given them.
        """
        return self._instance.frame(answer_of(self))

    def unpaired(self) -> pd.DataFrame:
        """A row for each vertex without a pairing: vertex, candidates and reason.

        A reason is true of this matching. It does not claim that no other could pair the vertex.
        """
        return unpaired(self._whole_instance(), self._solution.chosen)

    def unmet(self) -> pd.DataFrame:
        """A row for each request without a pairing: request, source, target, candidates and reason.

        A wish that is a request of its own has its number among those wishes, from 1.
        """
        return unmet(self._whole_instance(), self._solution.chosen)

    def save(self, path: str | PathLike[str], *, vertex: Ids | None = None) -> None:
        """Save the pairings, or only those of one `vertex` or of several.

        The extension names the format: .ics for a calendar, .xlsx, .csv, .tsv, .parquet or .json.
        """
        pairings = of_vertices(self.pairings, vertex, self._instance.stream.vertices)
        write_pairings(pairings, self._instance.grid.clock, path)

    def summary(self) -> dict[str, Any]:
        """The figures that `--json` prints."""
        names = (
            "size",
            "upper_bound",
            "total_weight",
            "weight_bound",
            "gap",
            "status",
            "algorithm",
        )
        counts = ("vertices", "timed_edges", "candidates")
        seconds = {step: round(spent, 4) for step, spent in asdict(self.seconds).items()}
        figures = {name: getattr(self, name) for name in names + counts}
        return figures | self.measures | {"seconds": seconds}

    def _with_kept(self, weight: float) -> float:
        if (kept := self._instance.problem.kept) is not None:
            weight += kept.value(np.arange(len(kept)))
        return floor(weight) if self._instance.has_whole_weights else weight

    def _whole_instance(self) -> Instance:
        if "slabs" in self.parameters:
            raise InputError(
                "The reasons need every candidate, and a job on Dask leaves those on its workers. "
                f"Match a window without {named('scheduler')}."
            )
        return self._instance

    def _repr_html_(self) -> str:
        lines = [
            f"{model_text(self.parameters)} · {self.algorithm}, {self.seconds.solve:.2f} s",
            f"{self.vertices:,} vertices, {self.timed_edges:,} timed edges, "
            f"{self.candidates:,} candidates",
            *([f"Written as the run {self.run}."] if self.run else []),
            *self.notes,
        ]
        proof = f"({proof_text(self.gap)}), upper bound {self.upper_bound:,}"
        if "weight" in self.pairings:
            proof = f"of weight {number_text(self.total_weight)} ({proof_text(self.gap)}), "
            proof += f"weight bound {number_text(self.weight_bound)}"
        return summary_html(proof, lines, self.pairings)


def instance_of(result: Result) -> Instance:
    """The problem behind a result. This is a function, so that it is no part of the class."""
    return result._instance


def chosen_of(result: Result) -> Int64:
    """The candidates of that problem that are the result's pairings."""
    return result._solution.chosen


def answer_of(result: Result) -> Listing:
    """The result's pairings, with the kept ones, by the numbers of their vertices."""
    return result._instance.answer(result._solution.chosen)
