"""Long streams on a local Dask cluster, and what cutting a stream into slabs costs in size.

Usage: python -m benchmarks.cluster [--edges 100000000] [--only scale|slabs]

Scale: generated timed edges in Parquet, sorted by time, with no quiet gap. Every worker has one
thread and a limit of 2 GB, past which Dask would kill it. A tenth of the stream is solved by one
worker and by two, and all of it by two, with the same work for each timed edge. A last row solves a
twenty-fifth with a weight from each row and a quota with a window. A time runs from the call to the
result, on workers that have already loaded the solver. Memory is the highest resident size that a
look every 50 ms saw.

Slabs: the high-school and Enron rows of reference.tsv, in the folder that TEMPOMATCH_DATA names,
in one process and in 8 slabs, with the same total work.
"""

import argparse
import csv
import os
import threading
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import psutil
import pyarrow as pa
import pyarrow.parquet as pq

import tempomatch as tm
from tempomatch.cluster.local import local_cluster
from tempomatch.cluster.plan import SLAB_EDGES
from tempomatch_core.arrays import distinct_rows

VERTICES, MEETINGS_PER_SLOT, LONGEST_MEETING = 10_000, 4_000, 4
EDGES_PER_FILE, ROW_GROUP = 2_000_000, 250_000
GAMMA, WORK_PER_MILLION, MEMORY_LIMIT = 2, 0.5, "2 GB"
RULES = {"weight": "weight", "max_per_pair": "1/6"}
SLABS, SLAB_WORK = 8, 2
ESTIMATED_EDGES, ESTIMATED_WORKERS = 10**10, 64


def generate(folder, edges, *, weighted=False):
    """Neighbours on a ring meet for 1 to 4 slots. One file is in memory at a time."""
    folder.mkdir()
    random, first, waiting = np.random.default_rng(0), 0, np.zeros((3, 0), dtype=np.int64)
    slots = round(EDGES_PER_FILE / MEETINGS_PER_SLOT / ((1 + LONGEST_MEETING) / 2))
    while edges:
        count = slots * MEETINGS_PER_SLOT
        source = random.integers(VERTICES, size=count)
        target = (source + random.integers(1, 20, count)) % VERTICES
        start = first + np.arange(count) // MEETINGS_PER_SLOT
        length = random.integers(1, LONGEST_MEETING + 1, count)
        steps = (
            np.stack([start + at, source, target])[:, length > at] for at in range(LONGEST_MEETING)
        )
        rows = np.stack(distinct_rows(*np.concatenate([waiting, *steps], axis=1)))
        first += slots
        rows, waiting = rows[:, rows[0] < first][:, :edges], rows[:, rows[0] >= first]
        table = pa.table(dict(zip(("time", "source", "target"), rows, strict=True)))
        if weighted:
            table = table.append_column("weight", [random.integers(1, 10, len(table))])
        pq.write_table(table, folder / f"{first:012}.parquet", row_group_size=ROW_GROUP)
        edges -= len(table)
    return folder


@dataclass
class Timing:
    workers: int
    edges: int
    slabs: int
    size: int
    total_weight: float
    gap: float
    seconds: float
    worker_bytes: int
    caller_bytes: int

    @property
    def per_edge(self):
        return self.seconds / self.edges


@contextmanager
def peaks(pids):
    """The highest resident size of each process during the block."""
    found, done = dict.fromkeys(pids, 0), threading.Event()

    def watch():
        while not done.wait(0.05):
            for pid in found:
                found[pid] = max(found[pid], psutil.Process(pid).memory_info().rss)

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield found
    finally:
        done.set()
        watcher.join()


def timed(client, folder, edges, **rules):
    pids, work = set(client.run(os.getpid).values()), WORK_PER_MILLION * edges / 1e6
    with peaks([os.getpid(), *pids]) as memory:
        began = time.perf_counter()
        result = tm.match(folder, gamma=GAMMA, work_limit=work, scheduler=client, **rules)
        seconds = time.perf_counter() - began
    assert result.timed_edges == edges
    assert set(client.run(os.getpid).values()) == pids, "a worker died"
    caller, slabs = memory.pop(os.getpid()), result.parameters["slabs"]
    figures = (result.size, result.total_weight, result.gap, seconds, max(memory.values()), caller)
    return Timing(len(pids), edges, slabs, *figures)


def warm(client, small, **rules):
    workers = len(client.nthreads())
    tm.match(small, gamma=GAMMA, work_limit=workers, scheduler=client, slabs=4 * workers, **rules)


@contextmanager
def warm_cluster(workers, small):
    with local_cluster(workers, MEMORY_LIMIT) as client:
        warm(client, small)
        yield client


def print_scale(root, edges):
    small = generate(root / "small", 200_000, weighted=True)
    tenth, whole = generate(root / "tenth", edges // 10), generate(root / "whole", edges)
    weighted = generate(root / "weighted", edges // 25, weighted=True)
    with warm_cluster(1, small) as client:
        one = timed(client, tenth, edges // 10)
    with warm_cluster(2, small) as client:
        two, full = timed(client, tenth, edges // 10), timed(client, whole, edges)
        warm(client, small, **RULES)
        ruled = timed(client, weighted, edges // 25, **RULES)
    print(
        f"Algorithm auto, gamma {GAMMA}, {VERTICES:,} vertices, a work limit of "
        f"{WORK_PER_MILLION} units for each million timed edges, workers held to {MEMORY_LIMIT}.\n"
    )
    print(
        "| problem | timed edges | workers | slabs | pairings | weight | gap | seconds "
        "| µs a timed edge | worker (MB) | caller (MB) |"
    )
    print("| --- " + "| ---: " * 10 + "|")
    rules = f"weights, `max_per_pair={RULES['max_per_pair']}`"
    for name, row in (("plain", one), ("plain", two), ("plain", full), (rules, ruled)):
        print(
            f"| {name} | {row.edges:,} | {row.workers} | {row.slabs} | {row.size:,} "
            f"| {row.total_weight:,} | {row.gap:.2%} "
            f"| {row.seconds:.1f} | {row.per_edge * 1e6:.2f} "
            f"| {row.worker_bytes / 1e6:,.0f} | {row.caller_bytes / 1e6:,.0f} |"
        )
    print("\n| ratio | measured | target |\n| --- | ---: | ---: |")
    growth, speed_up = full.per_edge / two.per_edge, one.seconds / two.seconds
    print(f"| time a timed edge, {edges:,} to {two.edges:,} | {growth:.2f} | at most 1.5 |")
    print(f"| speed of two workers to one | {speed_up:.2f} | at least 1.6 |")
    print_estimate(two, full)


def print_estimate(tenth, full):
    times = ESTIMATED_EDGES / full.edges
    hours = full.seconds * full.workers * times / 3600
    per_pairing = max(full.caller_bytes - tenth.caller_bytes, 0) / (full.size - tenth.size)
    rows = {
        "slabs": f"{ESTIMATED_EDGES // SLAB_EDGES:,}",
        "worker-hours": f"{hours:.1f}",
        f"minutes on {ESTIMATED_WORKERS} workers, at best": f"{hours * 60 / ESTIMATED_WORKERS:.0f}",
        "memory of a worker (MB)": f"{full.worker_bytes / 1e6:,.0f}",
        "pairings": f"{full.size * times:.2g}",
        "memory of the caller (GB)": f"{per_pairing * full.size * times / 1e9:,.0f}",
    }
    print(f"\nAn estimate, not a measurement: {ESTIMATED_EDGES:,} timed edges, scaled from above.")
    print("\n| | estimate |\n| --- | ---: |")
    for name, value in rows.items():
        print(f"| {name} | {value} |")


def print_slabs(root, data):
    with (data / "reference.tsv").open() as file:
        rows = [
            row
            for row in csv.DictReader(file, delimiter="\t")
            if row["best_known"] and row["file"].startswith(("enron", "HighSchool"))
        ]
    print(f"\nAlgorithm auto, a work limit of {SLAB_WORK} units in all.\n")
    print(
        f"| file | resolution | gamma | delta | one process | {SLABS} slabs "
        f"| loss (target: at most 0.3 %) | bound, one process | bound, {SLABS} slabs |"
    )
    print("| --- " + "| ---: " * 8 + "|")
    with local_cluster(2, MEMORY_LIMIT) as client:
        for row in rows:
            path = root / f"{row['file']}.parquet"
            if not path.exists():
                stream = tm.read(data / row["file"])
                columns = {name: getattr(stream, name) for name in ("source", "target", "time")}
                pd.DataFrame(columns).to_parquet(path)
            model = {name: int(row[name]) for name in ("resolution", "gamma", "delta")}
            one = tm.match(path, **model, work_limit=SLAB_WORK)
            cut = tm.match(path, **model, work_limit=SLAB_WORK, scheduler=client, slabs=SLABS)
            figures = [*model.values(), one.size, cut.size]
            print(
                f"| {row['file']} | {' | '.join(f'{figure:,}' for figure in figures)} "
                f"| {1 - cut.size / one.size:.2%} | {one.upper_bound:,} | {cut.upper_bound:,} |",
                flush=True,
            )


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--edges", type=int, default=100_000_000)
    parser.add_argument("--only", choices=("scale", "slabs"))
    arguments = parser.parse_args()
    with TemporaryDirectory() as folder:
        if arguments.only != "slabs":
            print_scale(Path(folder), arguments.edges)
        if arguments.only != "scale":
            if data := os.environ.get("TEMPOMATCH_DATA"):
                print_slabs(Path(folder), Path(data))
            else:
                print("\nTEMPOMATCH_DATA is not set, so slabs are not compared with one process.")


if __name__ == "__main__":
    main()
