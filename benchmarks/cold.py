"""What a cold process costs: `match` on a ten-row file, against `import pandas, numba`.

Usage: python -m benchmarks.cold

Every figure is the wall time of a whole process. The first job after an install has an empty
cache of compiled code. Python's bytecode is at hand throughout, as it is after `pip install`.
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.table import print_table

_REPEATS = 4
# The reduction solves the path. It leaves the two pentagons whole.
FILES = {
    "path.csv": [(row, row + 1, row // 2, row) for row in range(10)],
    "pentagons.csv": [(row % 5, (row + 1) % 5, row // 5 * 2, row + 1) for row in range(10)],
}
JOBS = {
    "a path": ["path.csv"],
    "two pentagons": ["pentagons.csv"],
    "the same, with weights and a rule": ["pentagons.csv", "--weight", "w", "--max-per-pair", "1"],
}


def timed(arguments, folder, cache):
    """The seconds that Python takes with these arguments, and what it prints."""
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / cache)}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    began = time.perf_counter()
    done = subprocess.run(
        [sys.executable, *arguments], cwd=folder, env=environment, capture_output=True, check=True
    )
    return time.perf_counter() - began, done.stdout


def measured(folder):
    imports = ["-c", "import pandas, numba"]
    timed(["-c", "import tempomatch.procedures.match, tempomatch.solvers.ties"], folder, "none")
    for name, flags in JOBS.items():
        match = ["-m", "tempomatch", "match", *flags, "--delta", "2", "--json"]
        first, _ = timed(match, folder, name)
        rounds = [[timed(one, folder, name) for one in (imports, match)] for _ in range(_REPEATS)]
        (baseline, _), (later, printed) = map(min, zip(*rounds, strict=True))
        counted = json.loads(printed)["seconds"]["solve"]
        times = (f"{each:.2f} s, {each / baseline:.2f} times" for each in (first, later))
        yield [name, f"{baseline:.2f} s", *times, f"{counted:.3f} s"]


def main():
    header = ["ten rows", "`import pandas, numba`", "first job after an install", "a later job"]
    with TemporaryDirectory() as folder:
        for name, rows in FILES.items():
            lines = ["source,target,time,w", *(",".join(map(str, row)) for row in rows)]
            Path(folder, name).write_text("\n".join(lines))
        rows = measured(Path(folder))
        print_table("A cold process", [*header, "counted against its limit"], rows)


if __name__ == "__main__":
    main()
