from datetime import timedelta

import pandas as pd
import pytest
from neo4j.time import Duration

from tempomatch import generate, match, read, sweep
from tempomatch.errors import InputError
from tempomatch.procedures import sweep as procedure
from tempomatch.solvers.search import Monitor
from tempomatch_core.options import Options, SweepOptions
from tests.support.cli import run

STREAM = generate("particles", particles=8, slots=30, side=30)
QUICK = Options.parse({"algorithm": "greedy"})


class CountingSource:
    reads = 0

    def read(self, options):
        self.reads += 1
        return read(STREAM)


def test_each_cell_agrees_with_a_match_of_its_own():
    table = sweep(STREAM, resolution=[1, 4], gamma="2..3", algorithm="dp-thickness")
    assert table[["resolution", "gamma"]].to_numpy().tolist() == [[1, 2], [1, 3], [4, 2], [4, 3]]
    assert (table["size"] > table["greedy"]).any()
    for cell in table.itertuples():
        model = {"resolution": cell.resolution, "gamma": cell.gamma}
        best = match(STREAM, algorithm="dp-thickness", **model).summary()
        for name in ("timed_edges", "candidates", "size", "upper_bound", "status"):
            assert getattr(cell, name) == best[name]
        assert cell.greedy == match(STREAM, algorithm="greedy", **model).size


def test_the_source_is_read_once_and_impossible_cells_are_counted():
    source, notes = CountingSource(), []
    cells = SweepOptions.parse({"resolution": "1,2", "gamma": "1,3", "delta": "2,3"})
    table = procedure.sweep(source, cells, QUICK, Monitor(on_note=notes.append))
    assert (source.reads, len(table)) == (1, 6)
    assert "Cells left out because delta is less than gamma: 2." in notes


def test_a_stopped_sweep_keeps_the_rows_so_far():
    monitor = Monitor()
    monitor.stop.set()
    cells = SweepOptions.parse({"gamma": "1..5"})
    assert len(procedure.sweep(CountingSource(), cells, QUICK, monitor)) == 1


def test_the_kernel_ratio_is_the_share_that_is_kept():
    star = pd.DataFrame({"source": 0, "target": range(1, 11), "time": 0})
    assert sweep(star, delta=2, algorithm="greedy")["kernel_ratio"].tolist() == [0.1]


@pytest.mark.parametrize("day", ["1d", timedelta(days=1), Duration(days=1), [Duration(days=1)]])
def test_one_value_is_a_list_of_one(day):
    assert SweepOptions.parse({"resolution": day}).resolution == (timedelta(days=1),)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "Give gamma"),
        ({"gamma": "2,0"}, "gamma must be greater than 0"),
        ({"gamma": "1..99999999999999999999"}, "1 to 1,000 values"),
        ({"gamma": 3, "delta": [1, 2]}, "less in every cell"),
        ({"gamma": "3s", "resolution": "1s,2s"}, "whole multiple"),
    ],
)
def test_a_bad_sweep_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        sweep(STREAM, **options)


def test_the_command_prints_and_saves_the_cells(tmp_path):
    STREAM.to_csv(file := tmp_path / "stream.csv", index=False)
    command = ("sweep", file, "--gamma", "2,99", "--algorithm", "greedy")
    cells = run(*command, "--json", "-o", tmp_path / "cells.csv").json["cells"]
    assert [cell["kernel_ratio"] for cell in cells] == [1, None]
    assert pd.read_csv(tmp_path / "cells.csv")["size"].tolist() == [cells[0]["size"], 0]
    assert run(*command).out.splitlines()[2].split()[1:] == ["99", "99", str(len(STREAM)), *"0000-"]
