"""How large a matching job is, without solving it."""

from dataclasses import dataclass
from typing import Any

from tempomatch.procedures.gamma_edges import GammaEdges, gamma_edges
from tempomatch.procedures.match import require_algorithm
from tempomatch.procedures.source import Source
from tempomatch_core.model.line_graph import count_conflicts
from tempomatch_core.options import Options

# Generous allowances. benchmarks/relay.py compares them with a worker's.
_PROCESS_BYTES = 300 * 2**20
_ROW_BYTES = 150
_SEARCH_BYTES = 3000
_STATE_BYTES = 300


@dataclass(frozen=True, eq=False)
class Estimate:
    """`bytes_min` is what the job's arrays hold. `bytes_max` is a guide to its process's peak.

    `conflicts` is None under rules, lengths or requests, where what fits is no matter of pairs.
    """

    found: GammaEdges
    conflicts: int | None
    bytes_min: int
    bytes_max: int

    def summary(self) -> dict[str, Any]:
        least, most = (-(-size // 2**20) for size in (self.bytes_min, self.bytes_max))
        return self.found.summary() | {
            "conflicts": self.conflicts,
            "bytes_min": self.bytes_min,
            "bytes_max": self.bytes_max,
            "required_memory": f"{least:,} to {most:,} MiB",
        }


def estimate(source: Source, options: Options) -> Estimate:
    """Read the source and count exactly. Nothing is solved or written."""
    require_algorithm(options)
    found = gamma_edges(source, options)
    stream, edges, problem = found.instance.stream, found.instance.edges, found.instance.problem
    require_algorithm(options, problem)
    arrays = (
        *(stream.source, stream.target, stream.time, stream.weight),
        *(edges.source, edges.target, edges.slot),
        *(problem.source, problem.target, problem.start),
        *(problem.weight, problem.length, problem.request),
    )
    held = sum(array.nbytes for array in arrays if array is not None)
    reading = _ROW_BYTES * max(len(stream), len(edges))
    peak = _PROCESS_BYTES + reading + _solver_bytes(len(problem), options)
    is_pairwise = all(part is None for part in (problem.rules, problem.length, problem.request))
    return Estimate(found, count_conflicts(problem) if is_pairwise else None, held, peak)


def _solver_bytes(candidates: int, options: Options) -> int:
    if options.algorithm == "greedy":
        return 0
    has_states = options.algorithm not in ("auto", "milp")
    return _SEARCH_BYTES * candidates + has_states * _STATE_BYTES * options.max_states
