import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest

import tempomatch as tm
from tempomatch.cluster import parquet as reading
from tests.support.cluster import checked_match, parquet
from tests.support.graphs import contacts

ROWS = contacts(600, 9, 60)
HOURS = pd.Timestamp("2024-03-31") + pd.to_timedelta(ROWS["time"] * 7, unit="h")
NAMES = {"source": "p" + ROWS["source"].astype(str), "target": "p" + ROWS["target"].astype(str)}
CASES = {
    "unsorted": (ROWS, {}),
    "sorted, in a window": (ROWS.sort_values("time"), {"start": -11, "end": 14, "resolution": 2}),
    "text ids": (ROWS.assign(**NAMES), {}),
    "text in one id column": (ROWS.assign(source=ROWS["source"].astype(str)), {}),
    "named columns": (
        ROWS.set_axis(["x", "y", "z"], axis=1),
        {"source": "y", "target": "x", "time": "z"},
    ),
    "laid out columns": (ROWS.set_axis(list("abc"), axis=1), {"columns": "target,source,time"}),
    "floats": (ROWS.assign(time=ROWS["time"] / 10), {"resolution": 0.1}),
    "huge times": (ROWS.assign(time=ROWS["time"] + 9 * 10**18), {}),
    "milliseconds": (ROWS.assign(time=ROWS["time"] * 500 + 17 * 10**11), {"resolution": "1s"}),
    "dates": (ROWS.assign(time=HOURS.dt.date).sort_values("time"), {"start": "2024-03-27"}),
    "days of a zone": (
        ROWS.assign(time=HOURS.dt.tz_localize("UTC")).sort_values("time"),
        {"resolution": "1d", "timezone": "Europe/Paris", "end": "2024-04-05"},
    ),
    "day-first text": (ROWS.assign(time=HOURS.dt.strftime("%d/%m/%Y")), {}),
    "a date beside a clock": (
        ROWS.assign(time=HOURS.dt.strftime("%H:%M"), day=HOURS.dt.date),
        {"time": "time", "resolution": "7h"},
    ),
    "intervals": (
        ROWS[:60].assign(length=np.arange(60) % 23),
        {"duration": "length", "resolution": 2, "start": -15, "end": 21},
    ),
    "bad rows": (ROWS.assign(time=ROWS["time"].where(ROWS.index % 70 != 69)), {"skip_bad_rows": 1}),
    "weights": (ROWS.assign(w=ROWS.index / 8 - 3), {"weight": "w", "start": -9}),
    "sides in a window": (ROWS.sort_values("time"), {"bipartite": True, "start": -9, "end": 9}),
    "ids that look alike": (ROWS.assign(**NAMES).replace({"p1": "P2"}), {}),
    "days that are not the zone's": (
        ROWS.assign(time=HOURS.dt.tz_localize("Asia/Tokyo")),
        {"resolution": "1d"},
    ),
    "no candidate": (ROWS.assign(time=ROWS["time"] * 20), {}),
    "an empty window": (ROWS.sort_values("time"), {"start": 1000}),
    "no rows": (ROWS[:0], {}),
}


@pytest.fixture(autouse=True)
def _several_survey_tasks(monkeypatch):
    monkeypatch.setattr(reading, "_ROWS_PER_TASK", 200)


@pytest.mark.parametrize("case", CASES)
def test_workers_read_a_file_as_one_process_does(client, tmp_path, case):
    frame, options = CASES[case]
    path = parquet(frame.reset_index(drop=True), tmp_path / "rows.parquet", rows=100)
    checked_match(client, path, gamma=2, delta=3, **options)


def test_a_sample_of_the_times_is_enough_for_exact_counts(client, tmp_path, monkeypatch):
    monkeypatch.setattr(reading, "SAMPLE_ROWS", 40)
    result = checked_match(client, parquet(ROWS, tmp_path / "rows.parquet"), gamma=2)
    assert result.parameters["slabs"] == 5


def test_the_files_of_a_folder_get_one_type_of_id_and_of_time(client, tmp_path, monkeypatch):
    (tmp_path / "rows/later").mkdir(parents=True)
    parquet(ROWS[:300], tmp_path / "rows/a.parquet")
    later = ROWS[300:].astype({"source": str, "time": float})[["time", "target", "source"]]
    parquet(later, tmp_path / "rows/later/b.parquet")
    (tmp_path / "rows/_SUCCESS").touch()
    monkeypatch.chdir(tmp_path)
    result = checked_match(client, "rows", gamma=2)
    assert result.timed_edges == tm.match(ROWS, gamma=2, algorithm="greedy").timed_edges


def test_the_folders_of_a_partitioned_table_are_columns(client, tmp_path, capsys):
    ROWS.assign(time=HOURS.dt.date).to_parquet(tmp_path / "rows", partition_cols=["time"])
    assert checked_match(client, tmp_path / "rows", gamma=2).size
    assert "read here" not in capsys.readouterr().err


def test_the_first_bad_row_is_named_with_its_file(client, tmp_path):
    parquet(ROWS, tmp_path / "a.parquet")
    parquet(ROWS.assign(time=ROWS["time"].where(ROWS.index < 70)), tmp_path / "b.parquet")
    for options in ({}, {"scheduler": client}):
        with pytest.raises(tm.InputError, match=r"row 71 of b\.parquet: the time .* is empty"):
            tm.match(tmp_path, gamma=2, **options)


def test_files_with_other_columns_are_refused(tmp_path):
    parquet(ROWS, tmp_path / "a.parquet")
    parquet(ROWS.rename(columns={"time": "at"}), tmp_path / "b.parquet")
    with pytest.raises(tm.InputError, match="All files of a folder must have the same"):
        tm.read(tmp_path)


def test_a_row_group_outside_the_window_is_never_read(client, tmp_path):
    rows = contacts(18_000, 50, 1800).sort_values("time", ignore_index=True)
    path = parquet(rows, tmp_path / "rows.parquet", rows=1000)
    parquet(rows[:6000], tmp_path / "a.parquet", rows=1000)
    later = parquet(rows[6000:], tmp_path / "b.parquet", rows=1000)
    job = {"gamma": 1, "end": 0, "algorithm": "greedy"}
    whole = tm.match(path, **job)
    path.unlink()
    with later.open("r+b") as file:
        file.seek(pq.read_metadata(later).row_group(11).column(2).data_page_offset)
        file.write(b"\xff" * 64)
    assert tm.match(tmp_path, **job, scheduler=client, slabs=3).timed_edges == whole.timed_edges
    with pytest.raises(tm.InputError, match="not a sound Parquet file"):
        tm.match(tmp_path, gamma=1, scheduler=client)


def test_other_inputs_are_read_by_the_caller_with_a_note(client, tmp_path, capsys):
    ROWS.assign(**NAMES).to_csv(tmp_path / "rows.csv", index=False)
    for data in (ROWS, tmp_path / "rows.csv"):
        assert checked_match(client, data, gamma=2).parameters["slabs"] == 5
        assert "read here and sent to the workers" in capsys.readouterr().err
