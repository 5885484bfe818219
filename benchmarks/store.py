"""Neo4j: loading against a bare CREATE, reading against `to_df()`, and memory on both sides.

Usage: python -m benchmarks.store [--scale FRACTION] [--only load|read|memory]

It starts a server of its own with a 1 GB heap. Rollernet is used if TEMPOMATCH_DATA is set,
and otherwise as many generated rows. The targets are for the full scale: a read has a fixed cost of
a few round trips, which decides the ratio of a small one.
"""

import argparse
import os
import subprocess
import sys
import timeit
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

import tempomatch as tm
from tests.support import neo4j
from tests.support.data import FOLDER

BARE_BATCH = 10_000
BARE = """
UNWIND range(0, size($time) - 1) AS i
MATCH (a:Entity {{id: $source[i]}}), (b:Entity {{id: $target[i]}})
CREATE (a)-[:{type} {{time: $time[i]}}]->(b)
"""
PLAIN = "MATCH (a)-[r:{type}]->(b) {where} RETURN a.id AS source, b.id AS target, r.time AS time"
PEAK = """
import re, sys, tempomatch as tm
tm.connect().load(sys.argv[1], relationship_type=sys.argv[2])
print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""


def once(job):
    return timeit.timeit(job, setup="gc.enable()", number=1)


def warm(job, repeats=5):
    """The median of several runs, after one that plans and warms up."""
    job()
    return median(once(job) for _ in range(repeats))


def generated(rows, vertices=1_000):
    random = np.random.default_rng(0)
    source, target = random.integers(vertices, size=(2, rows))
    return pd.DataFrame({"source": source, "target": target, "time": random.permutation(rows)})


def contacts(scale):
    if FOLDER is None:
        return "generated rows", generated(int(400_000 * scale))
    names = ["source", "target", "time"]
    rows = pd.read_csv(FOLDER / "rollernet.dyn.gz", sep=r"\s+", names=names)
    return "Rollernet", rows.head(int(len(rows) * scale))


def ratio(what, ours, theirs, target, unit="s"):
    verdict = "met" if ours / theirs <= target else "MISSED"
    cells = (f"{ours:.3g} {unit}", f"{theirs:.3g} {unit}", f"{ours / theirs:.3f}", f"{target:.3g}")
    print(f"| {what} | {' | '.join(cells)} | {verdict} |", flush=True)


def bare_load(db, rows, name):
    """Its nodes, the constraint and the index are in place before the clock starts."""
    db.driver.execute_query(f"CREATE INDEX FOR ()-[r:{name}]-() ON (r.time)")
    db.driver.execute_query("CALL db.awaitIndexes()")
    ids = np.union1d(rows["source"], rows["target"]).tolist()
    db.driver.execute_query("UNWIND $ids AS id MERGE (:Entity {id: id})", ids=ids)

    def create():
        for first in range(0, len(rows), BARE_BATCH):
            batch = rows.iloc[first : first + BARE_BATCH].to_dict("list")
            db.driver.execute_query(BARE.format(type=name), batch)

    return once(create)


def loading(db, folder, scale):
    title, rows = contacts(scale)
    rows.to_csv(file := folder / "contacts.csv", index=False)
    db.load(rows.head(50_000), relationship_type="WARM")
    bare_load(db, rows.head(50_000), "WARM_BARE")
    bare = bare_load(db, rows, "BARE")
    ours = once(lambda: db.load(file, relationship_type="OURS"))
    ratio(f"load {title} from CSV / bare `UNWIND … CREATE`", ours, bare, 1.25)


def against_to_df(db, title, name, share):
    stream = db.read(relationship_type=name)
    window, where = {}, ""
    if share < 1:
        bounds = np.quantile(stream.time, [0.5, 0.5 + share], method="lower").tolist()
        if stream.kind != "number":
            bounds = [pd.Timestamp(tick, unit="us", tz="UTC").to_pydatetime() for tick in bounds]
        window = dict(zip(("start", "end"), bounds, strict=True))
        where = "WHERE r.time >= $start AND r.time < $end"

    def to_df():
        with db.driver.session() as session:
            return session.run(PLAIN.format(type=name, where=where), window).to_df()

    frames = []
    theirs = once(lambda: frames.append(to_df())) if share == 1 else warm(to_df, 1)
    rows = len(db.read(relationship_type=name, **window))
    assert rows == len(frames[0] if frames else to_df())
    ours = warm(lambda: db.read(relationship_type=name, **window), 9)
    ratio(f"read {rows:,} rows, {100 * share:g} % of {title} / `to_df()`", ours, theirs, 1 / 15)


def reading(db, folder, scale):
    title, rows = contacts(scale)
    db.load(rows, relationship_type="NUMBERS")
    half = rows.head(len(rows) // 2)
    times = pd.to_datetime(half["time"] + 1_700_000_000, unit="s", utc=True)
    db.load(half.assign(time=times), relationship_type="INSTANTS")
    for share in (1, 0.1, 0.015):
        against_to_df(db, title, "NUMBERS", share)
        against_to_df(db, "date-times", "INSTANTS", share)

    size = int(1_000_000 * scale)
    db.load(generated(size), relationship_type="MILLION")
    whole = warm(lambda: db.read(relationship_type="MILLION"), 3)
    window = {"start": size // 2, "end": size // 2 + size // 100}
    narrow = warm(lambda: db.read(relationship_type="MILLION", **window), 9)
    ratio(f"read a 1 % window of {size:,} / all of them", narrow, whole, 0.05)


def memory(db, folder, scale):
    peaks, size = [], int(5_000_000 * scale)
    for name, rows in (("TENTH", size // 10), ("LARGE", size)):
        generated(rows).to_csv(file := folder / f"{name}.csv", index=False)
        command = [sys.executable, "-c", PEAK, file, name]
        peaks.append(int(subprocess.run(command, check=True, capture_output=True).stdout) / 1024)
    ratio(f"peak memory loading {size:,} rows / {size // 10:,}", peaks[1], peaks[0], 2, "MB")
    streams = []
    seconds = once(lambda: streams.append(db.read(relationship_type="LARGE")))
    verdict = "met" if len(streams[0]) == size else "MISSED"
    print(f"| read {size:,} rows from a 1 GB heap | {seconds:.3g} s | | | all rows | {verdict} |")


def main():
    parts = {"load": loading, "read": reading, "memory": memory}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1.0, help="the share of each size to use")
    parser.add_argument("--only", choices=parts)
    arguments = parser.parse_args()
    print("| job / baseline | tempomatch | baseline | ratio | target | |\n" + "| --- " * 6 + "|")
    with neo4j.private_server(heap="1g") as server, TemporaryDirectory() as folder:
        os.environ.update(neo4j.environment_of(server.start()))
        os.environ.pop("NEO4J_DATABASE", None)
        with tm.connect() as db:
            for name, part in parts.items():
                if arguments.only in (None, name):
                    part(db, Path(folder), arguments.scale)


if __name__ == "__main__":
    main()
