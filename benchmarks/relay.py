"""What a call from Cypher costs: `python -m benchmarks.relay`, with TEMPOMATCH_DATA set."""

import argparse
import os
import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from functools import partial
from pathlib import Path
from random import Random
from statistics import mean

import psutil

import tempomatch as tm
from tests.support.neo4j import connect, private_server
from tests.support.relay import ENDLESS, Cypher, eventually, terminate


def seconds(job):
    began = time.perf_counter()
    job()
    return time.perf_counter() - began


def means(jobs, rounds):
    """Milliseconds for each job, after a first half that only warms up.

    The jobs take turns in random order: some calls take twice as long as others, and in a fixed
    order those can keep falling on the same job.
    """
    times, random = [[] for _ in jobs], Random(0)
    for _ in range(2 * rounds):
        for index in random.sample(range(len(jobs)), len(jobs)):
            times[index].append(seconds(jobs[index]))
    return [1000 * mean(column[rounds:]) for column in times]


def row(job, measured, against, baseline, target, unit="ms"):
    cells = (job, f"{measured:,.1f} {unit}", against, f"{baseline:,.1f} {unit}")
    print(f"| {' | '.join(cells)} | {measured / baseline:.2f} | {target} |", flush=True)


def load_rollernet(cypher):
    if not cypher.count("()-[:NEAR]->()"):
        file = Path(os.environ["TEMPOMATCH_DATA"], "rollernet.dyn.gz")
        tm.connect(cypher.driver).load(file, relationship_type="NEAR")


def small(server, cypher, rounds):
    cypher.create([(slot % 3, 3 + slot % 2, slot) for slot in range(10)])
    for algorithm in ("greedy", "auto"):
        stats = partial(cypher.one, "matching.stats", delta=2, algorithm=algorithm)
        call, ping = means((stats, partial(cypher, "RETURN 1")), 100 * rounds)
        row(f"`stats`, `{algorithm}`, ten edges", call, "`RETURN 1`", ping, 20)


def rollernet(server, cypher, rounds):
    load_rollernet(cypher)
    job = {"gamma": 2, "resolution": 15, "algorithm": "greedy"}
    jobs = (
        partial(cypher.one, "matching.stats", relationshipType="NEAR", **job),
        partial(tm.connect(cypher.driver).match, relationship_type="NEAR", **job),
    )
    call, bolt = means(jobs, 6 * rounds)
    row("`stats`, `greedy`, Rollernet", call, "the same over Bolt", bolt, 1.25)


def stop(server, cypher, rounds):
    """The call fails only once its worker has stopped or been killed."""
    waits = []
    with ThreadPoolExecutor() as pool:
        for searching in (0.5, 1, 3):
            cypher.one("matching.stats", **ENDLESS | {"timeLimit": 0.5})
            call = pool.submit(cypher.one, "matching.stats", **ENDLESS)
            time.sleep(searching)
            terminate(cypher)
            waits.append(1000 * seconds(call.exception))
            assert "terminated" in str(call.exception())
    row("the end of a terminated search, worst of three", max(waits), "a second", 1000, 1)


def peak_bytes(server, job):
    """The most resident memory that a new worker and its children have during the job."""
    for worker in server.process().children():
        worker.kill()
    eventually(lambda: not server.process().children())
    peak = 0
    with ThreadPoolExecutor() as pool:
        call = pool.submit(job)
        while wait([call], timeout=0.02).not_done:
            with suppress(psutil.NoSuchProcess):
                family = server.process().children(recursive=True)
                peak = max(peak, sum(process.memory_info().rss for process in family))
    call.result()
    return peak


def memory(server, cypher, rounds):
    load_rollernet(cypher)
    for algorithm, resolution in (("greedy", 1), ("auto", 15), ("auto", 1)):
        job = {"relationshipType": "NEAR", "delta": 4, "timeLimit": rounds}
        job |= {"algorithm": algorithm, "resolution": resolution}
        estimate = cypher.one("matching.estimate", **job)
        peak = peak_bytes(server, partial(cypher.one, "matching.stats", **job))
        what = f"peak memory, `{algorithm}`, {estimate['candidates']:,} candidates"
        row(what, peak / 2**20, "`bytesMax`", estimate["bytesMax"] / 2**20, 1, "MiB")


def main():
    parts = {part.__name__: part for part in (small, rollernet, stop, memory)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=parts, default=list(parts))
    parser.add_argument("--rounds", type=int, default=5, help="scales the length of the run")
    arguments = parser.parse_args()
    with private_server() as server, connect(server.start()) as driver:
        print("| job | measured | against | which is | ratio | at most |\n" + "| --- " * 6 + "|")
        for name in arguments.parts:
            parts[name](server, Cypher(driver), arguments.rounds)


if __name__ == "__main__":
    main()
