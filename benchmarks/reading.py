"""Reading a clean CSV against `pandas.read_csv`, and the memory that streaming it takes.

Usage: python -m benchmarks.reading [--rows 1000000]

The readers take turns and keep their best time of five. Both may use threads, so the
ratio of CPU times is given too. Pandas has its defaults, with which it leaves ISO times as text;
the row with `parse_dates` asks it for the same result as ours.

Memory is the peak resident size of a fresh process that checks the file and then
goes through its chunks, as a load does.
"""

import argparse
import subprocess
import sys
import time
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from benchmarks.table import print_table
from tempomatch_core.options.files import FileOptions
from tempomatch_loaders.output import write_table
from tempomatch_loaders.read import read_tidy

REPEATS = 5
ISO = "integer ids, ISO date-times"
STREAM = """
import sys, psutil
from tempomatch_core.options.files import FileOptions
from tempomatch_loaders.read import open_tidy
sizes = []
def measure(_):
    sizes.append(psutil.Process().memory_info().rss)
with open_tidy(sys.argv[1], FileOptions(), measure) as chunks:
    for chunk in chunks:
        measure(chunk)
print(max(sizes))
"""


def contacts(rows):
    """The same contacts with each kind of id and time."""
    random = np.random.default_rng(0)
    source, target = random.integers(0, 10_000, (2, rows))
    epochs = np.sort(random.integers(1_700_000_000, 1_700_100_000, rows))
    names = np.array([f"user-{number}" for number in range(10_000)], dtype=object)
    plain = pd.DataFrame({"source": source, "target": target, "time": epochs})
    return {
        "integer ids, epoch seconds": plain,
        "integer ids, float seconds": plain.assign(time=(epochs + random.random(rows)).round(3)),
        ISO: plain.assign(time=epochs.astype("datetime64[s]")),
        "text ids, epoch seconds": plain.assign(source=names[source], target=names[target]),
    }


def seconds(read):
    """Elapsed time and CPU time."""
    wall, cpu = time.perf_counter(), time.process_time()
    read()
    return time.perf_counter() - wall, time.process_time() - cpu


def speed_rows(path, frames):
    cases = [(name, frame, {}) for name, frame in frames.items()]
    cases.append((f"{ISO}, `parse_dates`", frames[ISO], {"parse_dates": ["time"]}))
    for name, frame, keywords in cases:
        write_table(frame, path)
        readers = [partial(pd.read_csv, path, **keywords), partial(read_tidy, path, FileOptions())]
        theirs, ours = np.min([list(map(seconds, readers)) for _ in range(REPEATS)], axis=0)
        figures = [f"{theirs[0]:.3f}", f"{ours[0]:.3f}", *(f"{r:.2f}" for r in ours / theirs)]
        yield [name, f"{len(frame):,}", *figures]


def memory_rows(path, frame):
    write_table(frame, path)
    header, _, body = path.read_bytes().partition(b"\n")
    peaks = []
    for copies in (1, 10):
        with path.open("wb") as file:
            file.writelines([header, b"\n", *[body] * copies])
        peaks.append(int(subprocess.check_output([sys.executable, "-c", STREAM, path])))
        yield [f"{copies * len(frame):,}", f"{peaks[-1] / 1e6:.0f}", f"{peaks[-1] / peaks[0]:.2f}"]


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--rows", type=int, default=1_000_000)
    frames = contacts(parser.parse_args().rows)
    with TemporaryDirectory() as folder:
        path = Path(folder, "contacts.csv")
        header = ["CSV", "rows", "pandas (s)", "tempomatch (s)", "ratio", "CPU ratio"]
        print_table("Speed", header, speed_rows(path, frames))
        header = ["rows streamed", "peak memory (MB)", "ratio"]
        print_table("Memory", header, memory_rows(path, next(iter(frames.values()))))


if __name__ == "__main__":
    main()
