"""The kernels of a stream."""

from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from time import perf_counter
from typing import Any

import pandas as pd

from tempomatch.procedures.gamma_edges import GammaEdges, plain_gamma_edges
from tempomatch.procedures.instance import Instance
from tempomatch.procedures.result import Seconds
from tempomatch.procedures.source import Source
from tempomatch.solvers.greedy import bottom_vertices
from tempomatch.solvers.papers import kernel as kernels
from tempomatch.solvers.papers.first_window import first_window_kernel
from tempomatch.solvers.search import Monitor
from tempomatch_core.errors import InputError, named
from tempomatch_core.model.candidates import candidates
from tempomatch_core.model.stream import Stream
from tempomatch_core.options import Options
from tempomatch_loaders.tidy import times_of


@dataclass(frozen=True, eq=False, kw_only=True)
class Kernel:
    """A stream that has a matching of size `k` exactly when the whole stream has one.

    Attributes
    ----------
    answer
        "yes" (see `witness`), "no", or "reduced": solve `stream` to find out.
    greedy_size
        The size of the greedy matching that the answer rests on.
    vertices, timed_edges, candidates
        The size of the problem, within the window.
    kernel_timed_edges, kernel_candidates
        The size of the kernel: that of the witness for "yes", and 0 for "no".
    """

    answer: kernels.Answer
    k: int
    greedy_size: int
    vertices: int
    timed_edges: int
    candidates: int
    kernel_timed_edges: int
    kernel_candidates: int
    seconds: Seconds
    parameters: dict[str, Any] = field(repr=False)
    notes: tuple[str, ...] = field(repr=False)
    _instance: Instance = field(repr=False)
    _reduction: kernels.Reduction = field(repr=False)

    @cached_property
    def witness(self) -> pd.DataFrame:
        """For "yes", k pairings: source, target, start, end, slot. Otherwise it has no rows."""
        return self._instance.frame(self._reduction.greedy[: self.k if self.answer == "yes" else 0])

    @cached_property
    def bottom_vertices(self) -> pd.DataFrame:
        """Each end of the greedy's pairings, in its last busy slot. Every candidate covers one."""
        vertices, slots = bottom_vertices(self._instance.problem, self._reduction.greedy)
        return pd.DataFrame({"vertex": self._instance.stream.vertices[vertices], "slot": slots})

    @cached_property
    def stream(self) -> Stream:
        """The kernel, for `match`. Each time is the beginning of a slot."""
        whole, edges = self._instance.stream, self._reduction.edges
        order = edges.slot.argsort(kind="stable")
        source, target = edges.source[order], edges.target[order]
        time = self._instance.grid.ticks(edges.slot[order])
        return Stream(
            whole.vertices,
            source,
            target,
            time,
            whole.kind,
            whole.magnitude,
            is_target=whole.is_target,
        )

    @cached_property
    def edges(self) -> pd.DataFrame:
        """The kernel as rows of source, target and time, in the user's ids and times."""
        stream = self.stream
        return pd.DataFrame(
            {
                "source": stream.vertices[stream.source],
                "target": stream.vertices[stream.target],
                "time": times_of(stream.time, self._instance.grid.clock),
            }
        )

    def summary(self) -> dict[str, Any]:
        """The figures that `--json` prints."""
        names = ("answer", "k", "greedy_size", "vertices", "timed_edges", "candidates")
        sizes = ("kernel_timed_edges", "kernel_candidates")
        seconds = {step: round(spent, 4) for step, spent in asdict(self.seconds).items()}
        return {name: getattr(self, name) for name in names + sizes} | {"seconds": seconds}


def whole_of(kernel: Kernel) -> Instance:
    """The problem that a kernel is of. This is a function, so that it is no part of the class."""
    return kernel._instance


def require_k(options: Options) -> int:
    """Refuse options without k, before any data is read."""
    if options.k is None:
        raise InputError(
            f"Give {named('k')}, the size of matching that the kernel is to keep the answer for."
        )
    return options.k


def kernel(source: Source, options: Options, monitor: Monitor | None = None) -> Kernel:
    """Answer whether the source's stream has a matching of size k, or reduce the stream."""
    k = require_k(options)
    found = plain_gamma_edges("The kernel", source, options)
    began, problem = perf_counter(), found.instance.problem
    effort = options.model_dump(include={"k", "restarts", "share", "seed"}, exclude_defaults=True)
    reduction = kernels.kernel(problem, monitor=monitor, **effort)
    return Kernel(
        answer=reduction.answer,
        k=k,
        greedy_size=len(reduction.greedy),
        **found.summary(),
        kernel_timed_edges=len(reduction.edges),
        kernel_candidates=len(candidates(reduction.edges, problem.gamma, problem.delta)),
        seconds=replace(found.seconds, solve=perf_counter() - began),
        parameters=found.parameters | effort,
        notes=found.instance.notes,
        _instance=found.instance,
        _reduction=reduction,
    )


def first_window(source: Source, options: Options) -> tuple[GammaEdges, pd.DataFrame]:
    """All the candidates, and the rows of those that are the kernel for the first window."""
    found = plain_gamma_edges("The kernel", source, options)
    return found, found.instance.frame(first_window_kernel(found.instance.problem))
