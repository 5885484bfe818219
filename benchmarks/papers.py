"""Redo the experiments of Baste et al. (Figures 3, 4, 7, 9 and 10) and of Picavet et al.

    TEMPOMATCH_DATA=FOLDER python -m benchmarks.papers [3 4 7 9 10 ptas] [--seeds N]

FOLDER holds enron.tsv and rollernet.dyn.gz. Searches have a work limit and one thread, so only the
column of seconds depends on the machine. It exits with 1 if a count differs from the paper's.
"""

import argparse
import sys
from functools import cache
from statistics import mean

import tempomatch as tm
from benchmarks.table import print_table, seconds
from tempomatch.procedures.instance import build
from tempomatch.solvers.papers.kernel import kernel_sizes
from tempomatch_core.options import Options
from tests.support.data import FOLDER, NO_DATA

FILES = {
    "Enron": ("enron.tsv", "time,source,target"),
    "Rollernet": ("rollernet.dyn.gz", "source,target,time"),
}
SEARCH = {"algorithm": "auto", "work_limit": 2, "concurrency": 1}

# As printed in Baste et al.: resolution, gamma, timed edges, gamma-edges.
FIGURE_3 = [
    *(("1h", 24, 21959, 0), ("2h", 12, 20962, 0), ("3h", 8, 20284, 0), ("4h", 6, 19732, 16)),
    *(("6h", 4, 19071, 69), ("8h", 3, 18402, 335), ("12h", 2, 17610, 2667)),
]
FIGURE_4 = [
    *(("1s", 7200, 403834, 0), ("5s", 1240, 127401, 0), ("15s", 480, 77989, 0)),
    *(("30s", 240, 60919, 0), ("1m", 120, 45469, 0), ("5m", 24, 22484, 51)),
    *(("10m", 12, 15808, 357), ("20m", 6, 10735, 1893), ("30m", 4, 8324, 2745)),
    ("1h", 2, 5000, 3094),
]
# For gamma 2: resolution, timed edges, gamma-edges, and their seconds for greedy and kernel.
FIGURE_7 = {
    "Enron": [
        *(("1h", 21959, 1991, 0.408), ("3h", 20284, 2695, 0.696), ("1d", 16224, 4416, 1.774)),
        *(("3d", 12868, 4644, 1.939), ("7d", 10028, 4812, 1.179), ("30d", 5573, 2917, 0.149)),
        ("90d", 3480, 1650, 0.030),
    ],
    "Rollernet": [
        *(("1m", 45469, 24009, 1.794), ("2m", 33304, 17089, 0.609), ("5m", 22484, 13346, 0.158)),
        *(("15m", 12410, 8544, 0.050), ("30m", 8324, 5979, 0.038), ("1h", 5000, 3094, 0.008)),
    ],
}
# The longest generated stream of each size: groups, slots, timed edges, gamma-edges, seconds.
FIGURE_7_GENERATED = [
    *((10, 200, 2906, 322, 0.002), (20, 200, 10667, 2998, 0.035)),
    *((50, 200, 63032, 26495, 0.480), (100, 200, 214728, 130371, 5.713)),
]
# The paper does not give its generator's settings. These give about its largest stream.
PARTICLES = {"radius": 7.15, "speed": 8, "wind": 3}
PARTICLES_IN_A_GROUP = 4
GRIDS = {
    "Enron": (["84h", "7d", "14d", "30d", "60d"], [2, 6, 10, 20, 30]),
    "Rollernet": (["1m", "5m", "10m", "15m", "20m"], [2, 4, 6, 8, 10]),
}
# Dimension, velocity, density. Picavet et al. name the first two; only the denser two need cutting.
UNIT_BALLS = [(1, 5, 5), (2, 2, 4), (1, 5, 20), (1, 0.2, 25)]

differences = []


@cache
def stream_of(name):
    file, columns = FILES[name]
    return tm.read(FOLDER / file, columns=columns)


def beside(ours, theirs):
    """Our count and the paper's, which should be the same."""
    if ours != theirs:
        differences.append((ours, theirs))
    return f"{ours:,}", f"{theirs:,}"


def counts(number, name, figure):
    def row(resolution, gamma, edges, candidates):
        found = tm.match(stream_of(name), resolution=resolution, gamma=gamma, algorithm="greedy")
        ours = (*beside(found.timed_edges, edges), *beside(found.candidates, candidates))
        return resolution, f"{gamma:,}", *ours

    header = ["resolution", "gamma", "timed edges", "theirs", "candidates", "theirs"]
    print_table(f"Figure {number}: {name}", header, [row(*printed) for printed in figure])


def figure_7():
    def row(label, stream, resolution, printed, compare):
        model = {"resolution": resolution, "gamma": 2}
        options, (edges, candidates, their_seconds) = Options.parse(model), printed
        spent = seconds(lambda: kernel_sizes(build(stream, options).problem), repeats=3)
        first = tm.match(stream, **model, algorithm="greedy")
        return (
            *(label, *compare(first.timed_edges, edges), *compare(first.candidates, candidates)),
            *(f"{spent:.4f}", f"{their_seconds:.3f}"),
            f"{first.size:,}",
        )

    def unlike(ours, theirs):
        return f"{ours:,}", f"{theirs:,}"

    rows = [
        row(f"{name}, {resolution}", stream_of(name), resolution, printed, beside)
        for name, figure in FIGURE_7.items()
        for resolution, *printed in figure
    ]
    for groups, slots, *printed in FIGURE_7_GENERATED:
        sizes = {"groups": groups, "particles": PARTICLES_IN_A_GROUP * groups, "slots": slots}
        stream = tm.read(tm.generate("particles", **sizes, **PARTICLES))
        rows.append(row(f"{groups} groups", stream, 1, printed, unlike))
    header = ["stream", "timed edges", "theirs", "candidates", "theirs", "seconds", "theirs"]
    print_table("Figure 7: gamma 2", [*header, "greedy"], rows)


@cache
def swept(name):
    resolutions, gammas = GRIDS[name]
    return tm.sweep(stream_of(name), resolution=resolutions, gamma=gammas, algorithm="greedy")


def grids(number, what, text_of):
    for name, (_, gammas) in GRIDS.items():
        rows = [
            [resolution, *map(text_of, cells.itertuples())]
            for resolution, cells in swept(name).groupby("resolution", sort=False)
        ]
        header = ["resolution", *(f"gamma {gamma}" for gamma in gammas)]
        print_table(f"Figure {number}: {name}, {what}", header, rows)


def kept(cell):
    return f"{cell.kernel_ratio:.0%} / {cell.kernel_edge_ratio:.0%}" if cell.candidates else "none"


def ptas_trial(dimension, velocity, density, seed):
    """The results of auto, greedy and ptas on one stream."""
    shape = {"dimension": dimension, "velocity": velocity, "density": density}
    frame = tm.generate("unit-balls", vertices=100, slots=30, seed=seed, positions=True, **shape)
    stream = tm.read(frame, radius=1)
    solvers = (SEARCH, {"algorithm": "greedy"}, {"algorithm": "ptas", "work_limit": 2})
    return [tm.match(stream, gamma=2, **solver) for solver in solvers]


def ptas_against_greedy(seeds):
    def proved(results):
        return f"{sum(result.status == 'optimal' for result in results)} of {seeds}"

    def shares(results, best):
        found = [one.size / other.upper_bound for one, other in zip(results, best, strict=True)]
        return f"{mean(found):.1%} ({min(found):.1%})"

    def row(shape):
        best, quick, ptas = zip(*(ptas_trial(*shape, seed) for seed in range(seeds)), strict=True)
        candidates = f"{mean(result.candidates for result in best):,.0f}"
        return (
            *shape,
            candidates,
            proved(best),
            shares(quick, best),
            shares(ptas, best),
            proved(ptas),
        )

    header = ["dimension", "velocity", "density", "candidates", "optimum proved"]
    print_table(
        "PTAS and greedy as shares of the optimum: mean (worst)",
        [*header, "greedy", "ptas", "ptas exact"],
        [row(shape) for shape in UNIT_BALLS],
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("parts", nargs="*", help="3, 4, 7, 9, 10 or ptas. Default: all.")
    parser.add_argument("--seeds", type=int, default=5, help="Streams for each row of the PTAS.")
    arguments = parser.parse_args()
    parts = {
        "3": lambda: counts(3, "Enron", FIGURE_3),
        "4": lambda: counts(4, "Rollernet", FIGURE_4),
        "7": figure_7,
        "9": lambda: grids(9, "candidates", lambda cell: f"{cell.candidates:,}"),
        "10": lambda: grids(10, "candidates / timed edges that the kernel keeps", kept),
        "ptas": lambda: ptas_against_greedy(arguments.seeds),
    }
    chosen = arguments.parts or list(parts)
    if unknown := set(chosen) - set(parts):
        parser.error(f"there is no part {min(unknown)}")
    if FOLDER is None and chosen != ["ptas"]:
        parser.error(NO_DATA)
    for part in chosen:
        parts[part]()
    if differences:
        sys.exit(f"Counts that differ from the paper's (ours, theirs): {differences}")


if __name__ == "__main__":
    main()
