"""Ten million timed edges in memory: time against a sort, memory an edge, and how both grow.

Usage: python -m benchmarks.scale [plain] [auto] [rules] [--edges N]

The table `rules` has a tenth of the edges, with a weight and a windowed quota, and goes through
`tm.match` from a frame.

Each case runs in a process of its own. Memory is the rise of its peak resident size, from before
the input arrays are made, which takes Linux.
"""

import argparse
import re
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pandas as pd

import tempomatch as tm
from benchmarks.table import print_table, seconds
from tempomatch.solvers.auto import auto
from tempomatch.solvers.auto.sweeping import sweep
from tempomatch.solvers.greedy import greedy
from tempomatch.solvers.search import Search
from tempomatch_core.model.candidates import candidates
from tempomatch_core.model.stream import TimedEdges
from tempomatch_core.options import SolverOptions

# Vertices, and meetings in a slot. Reductions remove next to nothing from the crowded ones.
SHAPES = {"crowded": (1_000, 400), "many vertices": (200_000, 50_000), "quiet": (1_000, 30)}
_MEETING_SLOTS = 4
# Edges enough to load the code. More would leave memory behind that hides a small case's peak.
_WARM_UP = {"greedy": 20_000, "auto": 200_000}
QUOTAS = [{"max_per_vertex": "2/8"}, {"max_per_vertex": "40/400"}, {"max_per_pair": "1/400"}]


def rows(count, shape):
    """Meetings of random pairs, each for four slots, in random order."""
    vertices, in_a_slot = SHAPES[shape]
    rng, meetings = np.random.default_rng(0), count // _MEETING_SLOTS
    source, target = rng.integers(vertices, size=(2, meetings), dtype=np.int32)
    start = rng.integers(max(meetings // in_a_slot, 1), size=meetings)
    step, meeting = np.divmod(rng.permutation(count).astype(np.int32), meetings)
    return source[meeting], target[meeting], start[meeting] + step, vertices


def peak_bytes():
    return 1024 * int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1])


def forget_peak():
    Path("/proc/self/clear_refs").write_text("5")
    return peak_bytes()


def measure(count, shape, gamma, delta, solver):
    """Seconds, bytes an edge, the bound, and the sizes of the solution, greedy and the sweep."""

    def job(arrays, **limit):
        problem = candidates(TimedEdges.of(*arrays), gamma, delta)
        search = Search(SolverOptions(**limit))
        return solver(problem, search), search.elapsed, problem

    job(rows(_WARM_UP[solver.__name__], "crowded"), work_limit=0.3)
    before = forget_peak()
    arrays = rows(count, shape)
    solution, spent, problem = job(arrays)
    peak = peak_bytes()
    if solver is greedy:
        spent = seconds(lambda: job(arrays), 2 if count > 10**6 else 10)
    others = [greedy(problem).size, len(sweep(problem))] if solver is auto else []
    return spent, (peak - before) / count, solution.upper_bound, solution.size, *others


def measure_rules(count, quotas, algorithm):
    """Seconds for candidates and search, bytes an edge, and the result's weight and bound."""

    def frame(count):
        source, target, slot, _ = rows(count, "crowded")
        worth = np.random.default_rng(1).integers(1, 10, count)
        columns = {"source": source, "target": target, "time": slot, "worth": worth}
        return pd.DataFrame(columns)[source != target]

    def job(data, **limit):
        result = tm.match(data, gamma=2, weight="worth", algorithm=algorithm, **quotas, **limit)
        return result.seconds.build + result.seconds.solve, result.total_weight, result.weight_bound

    job(frame(_WARM_UP[algorithm]), work_limit=0.5)
    before = forget_peak()
    data = frame(count)
    spent, *figures = job(data)
    used = (peak_bytes() - before) / count
    if algorithm == "greedy":
        spent = min(spent, *(job(data)[0] for _ in range(2)))
    return spent, used, *figures


def apart(*case, measure=measure):
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(measure, *case).result()


def rule_rows(count):
    for quotas in QUOTAS:
        (small, small_bytes, *_), (spent, used, first, _) = (
            apart(edges, quotas, "greedy", measure=measure_rules) for edges in (count // 10, count)
        )
        _, most, value, bound = apart(count, quotas, "auto", measure=measure_rules)
        growth = (f"{spent / small:.1f}", f"{10 * used / small_bytes:.1f}")
        name = ", ".join(f"`{option}={quota}`" for option, quota in quotas.items())
        weights = (f"{weight:,.0f}" for weight in (first, value, bound))
        yield [name, f"{spent:.2f}", f"{used:.0f}", *growth, f"{most:.0f}", *weights]


def sort_seconds(count):
    values = np.random.default_rng(0).integers(2**63, size=count)
    began = time.perf_counter()
    np.argsort(values, kind="stable")
    return time.perf_counter() - began


def greedy_rows(count, sort):
    cases = [(shape, 2, 2) for shape in SHAPES]
    for case in [*cases, *(("crowded", *model) for model in [(1, 2), (1, 10**6), (4, 4)])]:
        (small, small_bytes, *_), (spent, used, *_) = (
            apart(edges, *case, greedy) for edges in (count // 10, count)
        )
        growth = (f"{spent / small:.1f}", f"{10 * used / small_bytes:.1f}")
        yield [*case, f"{spent:.2f}", f"{spent / sort:.2f}", f"{used:.0f}", *growth]


def auto_rows(count):
    for case in [*((shape, 1, 4) for shape in SHAPES), ("crowded", 1, 100)]:
        spent, used, bound, size, first, swept = apart(count, *case, auto)
        sizes = (f"{one:,}" for one in (first, swept, size, bound))
        ratios = (f"{size / first:.3f}", f"{1 - size / bound:.1%}")
        yield [*case, f"{spent:.2f}", f"{used:.0f}", *sizes, *ratios]


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--edges", type=int, default=10_000_000)
    parser.add_argument("tables", nargs="*", metavar="TABLE", help="plain, auto or rules")
    arguments, known = parser.parse_args(), ["plain", "auto", "rules"]
    count, tables = arguments.edges, arguments.tables or known
    if unknown := set(tables) - set(known):
        parser.error(f"there is no table {unknown.pop()}")
    case = ["stream", "γ", "Δ", "seconds"]
    growth = ["time, over a tenth of the edges", "memory, likewise"]
    if "plain" in tables:
        sort = min(sort_seconds(count) for _ in range(2))
        header = [*case, "over the sort", "bytes an edge", *growth]
        print_table("Candidates and greedy", header, greedy_rows(count, sort))
    if "auto" in tables:
        header = [*case, "bytes an edge", "greedy", "sweep", "auto", "bound", "over greedy", "gap"]
        print_table("`auto`, with its default time limit", header, auto_rows(count))
    if "rules" in tables:
        header = ["quota", "seconds", "bytes an edge", *growth, "bytes an edge, auto"]
        title = f"{count // 10:,} timed edges with a weight and a quota"
        print_table(title, [*header, "greedy", "auto", "bound"], rule_rows(count // 10))


if __name__ == "__main__":
    main()
