"""The papers' algorithms: the kernel against reading a CSV, the FPT solvers' growth, dp-vertices.

Usage: python -m benchmarks.algorithms [--repeats N]
"""

import argparse
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

import tempomatch as tm
from benchmarks.table import print_table, seconds
from tempomatch.api.kernels import kernel
from tempomatch.procedures.generate import generate
from tempomatch.solvers.greedy import greedy
from tempomatch.solvers.table import algorithm_named
from tests.support.hubs import hub_triples
from tests.support.problems import problem_of, random_triples, search

HUB_SLOTS = (500, 1000, 2000, 4000)


def kernel_against_reading(repeats):
    frame = generate("particles", {"particles": 150, "slots": 1030}).frame
    with TemporaryDirectory() as folder:
        path = Path(folder) / "particles.csv"
        frame.to_csv(path, index=False)
        reading = seconds(lambda: pd.read_csv(path), repeats)
    stream = tm.read(frame)

    def row(gamma):
        # The greedy does not answer this k, so the pruning has to run.
        k = tm.match(stream, gamma=gamma, algorithm="greedy").size + 1
        found = kernel(stream, gamma=gamma, k=k)
        assert found.answer == "reduced"
        spent = seconds(lambda: kernel(stream, gamma=gamma, k=k), repeats)
        times = (f"{spent * 1e3:.1f}", f"{reading * 1e3:.1f}", f"{spent / reading:.2f}")
        return gamma, f"{found.timed_edges:,}", f"{found.candidates:,}", f"{k:,}", *times

    print_table(
        "Candidates, greedy and kernel, against pandas.read_csv (target: under 3 readings)",
        ["gamma", "timed edges", "candidates", "k", "kernel ms", "read_csv ms", "readings"],
        [row(gamma) for gamma in (2, 5)],
    )


def misleading(triples):
    """Three long windows that each open with the edge between the hubs, which the greedy takes."""
    delta = int(triples[:, 2].max()) // 3 + 1
    openings = [(*np.unique(triples[:, 0]), window * delta) for window in range(3)]
    return problem_of(np.concatenate([triples[triples[:, 2] % delta > 0], openings]), delta=delta)


def fpt_growth(repeats):
    streams = [hub_triples(np.random.default_rng(0), 2, 1000, slots, 0.1) for slots in HUB_SLOTS]
    plain = [problem_of(triples, delta=2) for triples in streams]

    def rows(label, problems, name, **options):
        def solve(problem):
            return algorithm_named(name).solve(problem, search(time_limit=600, **options))

        spent = [seconds(lambda problem=problem: solve(problem), repeats) for problem in problems]
        for slots, problem, time in zip(HUB_SLOTS, problems, spent, strict=True):
            growth = (time / len(problem)) / (spent[0] / len(problems[0]))
            sizes = (slots, len(problem), greedy(problem).size, solve(problem).size)
            yield label, *(f"{size:,}" for size in sizes), f"{time * 1e3:.1f}", f"{growth:.2f}"

    print_table(
        "Two hubs among 1,000 vertices (linear growth keeps the last column near 1)",
        ["solver", "slots", "candidates", "greedy", "size", "ms", "time per candidate, relative"],
        [
            *rows("fpt-matching, delta 2", plain, "fpt-matching"),
            *rows("fpt-size, delta 2", plain, "fpt-size"),
            *rows("fpt-size, delta 2, k = 6", plain, "fpt-size", k=6),
            # The greedy start settles the two above, so only this one times the search tree.
            *rows("fpt-size, 3 windows, k = 6", list(map(misleading, streams)), "fpt-size", k=6),
        ],
    )


def twelve_vertices(repeats):
    triples = random_triples(np.random.default_rng(0), 12, 200, 0.2)

    def row(gamma, delta):
        problem, solve = problem_of(triples, gamma, delta), algorithm_named("dp-vertices").solve
        spent = seconds(lambda: solve(problem, search()), repeats)
        size = solve(problem, search()).size
        return gamma, delta, f"{len(problem):,}", greedy(problem).size, size, f"{spent * 1e3:.1f}"

    print_table(
        "dp-vertices on 12 vertices, 200 slots, edge density 0.2",
        ["gamma", "delta", "candidates", "greedy", "optimum", "ms"],
        [row(2, 2), row(1, 2)],
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--repeats", type=int, default=3, help="timed runs of each job")
    arguments = parser.parse_args()
    for benchmark in (kernel_against_reading, fpt_growth, twelve_vertices):
        benchmark(arguments.repeats)
