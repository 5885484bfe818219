from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import tempomatch as tm
from tempomatch.cluster import parquet as reading
from tempomatch.cluster import plan, survey
from tests.support.cluster import checked_match, parquet
from tests.support.graphs import contacts
from tests.support.jobs import Job, all_pairs, everyone, meetings_of

COLUMNS = ["source", "target", "time", "w"]
ROWS = contacts(300, 7, 60).assign(w=np.arange(300) % 7 - 1, l=np.arange(300) % 4 + 1)
SPANS = ROWS[:80].assign(until=ROWS["time"] + np.arange(300) % 13)
OWN_RULES = pd.DataFrame(
    {"id": [0, 1, 99], "capacity": [3, 0, 1], "rest": [None, None, 2], "max": ["2/9", None, None]}
)


@pytest.fixture
def narrow(monkeypatch, seed):
    """Borders and seams of any width, down to none."""
    monkeypatch.setattr(plan, "SMALL_EDGES", [0, 5, 1000][seed % 3])


def with_windows(job):
    options = {name: one for name, one in job.options.items() if name != "request"}
    if "max_per_pair" in options:
        options["max_per_pair"] = {"1": "1/5", "2": "2/4"}.get(options["max_per_pair"], "1/3")
    if "max_per_vertex" in options:
        options["max_per_vertex"] = ["2/5", *options["max_per_vertex"][1:]]
    return replace(job, options=options)


@pytest.mark.usefixtures("narrow")
@pytest.mark.parametrize("seed", range(30))
def test_tiny_slabs_keep_every_rule_and_bound_the_best_matching(client, tmp_path, seed):
    job = with_windows(Job.random(seed))
    data = parquet(job.rows, tmp_path / "rows.parquet", rows=2) if seed % 2 else job.rows
    result = checked_match(client, data, slabs=2 + seed % 5, **job.options)
    candidates, meetings = job.candidates(), meetings_of(result.pairings)
    assert result.parameters["slabs"] > 1
    assert result.candidates == len(candidates)
    assert set(meetings) <= set(candidates)
    assert not job.broken(meetings)
    matchings = list(job.matchings(candidates))
    best = max(sum(one.weight for one in matching) for matching in matchings)
    assert sum(one.weight for one in meetings) == result.total_weight <= best <= result.weight_bound
    assert max(map(len, matchings)) <= result.upper_bound


@pytest.mark.usefixtures("narrow")
@pytest.mark.parametrize("seed", range(24))
def test_long_streams_under_random_rules_pose_the_problem_of_one_process(
    client, tmp_path, capsys, seed
):
    rng = np.random.default_rng(seed)
    choices = {
        "weight": rng.choice(["w", "count"]).item(),
        "length": "l",
        "keep_direction": True,
        "max_per_pair": ["1/7", "2/25"],
        "max_per_vertex": "3/11",
        "max_at_once": 2,
        "capacity": 2,
        "rest": 2,
        "start": -21,
        "end": 17,
        "resolution": 2,
        rng.choice(["vertex_rules", "bipartite"]).item(): True,
    }
    options = {name: one for name, one in choices.items() if rng.random() < 0.45}
    options |= {} if "length" in options else {"gamma": 1 + seed % 3}
    options |= {"vertex_rules": OWN_RULES} if "vertex_rules" in options else {}
    rows = ROWS
    if seed % 2:
        rows, options = SPANS, options | {"end_time": "until", "whole_slots": seed % 4 == 1}
    checked_match(client, parquet(rows, tmp_path / "rows.parquet"), 2 + seed % 7, **options)
    assert "read here" not in capsys.readouterr().err


def test_a_row_counts_once_however_many_slabs_cut_it(client):
    rows = pd.DataFrame({"source": ["b", "a"], "target": ["a", "b"], "w": [5, 2]})
    rows = rows.assign(start=[3, 0], end=[40, 40])
    job = {"time": "start", "end_time": "end", "weight": "w", "keep_direction": True}
    result = checked_match(client, rows, slabs=8, gamma=4, **job)
    assert result.parameters["slabs"] == 8
    assert set(result.pairings["weight"]) == {7}
    assert set(result.pairings["source"]) == {"a"}


def test_a_seam_wins_back_the_weight_that_joining_lost(client, monkeypatch):
    monkeypatch.setattr(plan, "_BORDER", (0, 0))
    rows = pd.DataFrame([(2, 3, 0, 5), (1, 2, 1, 3), (3, 4, 1, 3), (1, 4, 1, 4)], columns=COLUMNS)
    result = tm.match(rows, delta=2, weight="w", scheduler=client, slabs=2)
    assert result.pairings["weight"].tolist() == [5, 4]
    assert [moment.total_weight for moment in result.history] == [5, 9]
    assert result.weight_bound >= 9


def test_slabs_that_are_all_proved_prove_the_whole_with_any_floats(client):
    weights = np.random.default_rng(0).random(300) * 10.0 ** (np.arange(300) % 9)
    rows = pd.DataFrame({"source": 0, "target": 1, "time": np.arange(300) * 5, "w": weights})
    result = checked_match(client, rows, slabs=7, gamma=1, weight="w", max_per_pair="1/5")
    assert (result.size, result.status) == (300, "optimal")


def test_a_bound_is_not_rounded_down_because_the_pairings_weigh_whole_numbers(client):
    rows = pd.DataFrame([(2, 3, 0, 1), (1, 2, 0, 0.75), (3, 4, 0, 0.75)], columns=COLUMNS)
    rows = pd.concat([rows, rows.assign(time=9, w=[1, -1, -1])])
    assert checked_match(client, rows, slabs=2, gamma=1, weight="w").weight_bound >= 2.5


def test_a_window_longer_than_the_stream_has_the_bound_of_its_vertices(client):
    result = checked_match(client, all_pairs("abcdef", 40), gamma=1, max_per_vertex="2/1000")
    assert result.upper_bound == 6


def test_the_remarks_are_about_the_joined_matching(client):
    start = np.arange(40) * 10
    rows = pd.DataFrame({"source": 1, "target": 2, "time": start, "until": start + 10})
    rows.loc[[3, 17, 18], "until"] -= 1
    job = {"end_time": "until", "resolution": 10, "gamma": 1, "algorithm": "greedy"}
    notes = tm.match(rows, **job, scheduler=client, slabs=5).notes
    assert notes[:-1] == tm.match(rows, **job).notes
    assert "own times: 3 of 40" in notes[-3]
    assert "repeat a pair" in notes[-2]


def test_the_default_resolution_suits_rows_that_the_sample_lacks(client, tmp_path, monkeypatch):
    monkeypatch.setattr(reading, "SAMPLE_ROWS", 10)
    monkeypatch.setattr(survey, "SLAB_EDGES", 100)
    times = pd.Series(pd.date_range("2024-03-01", periods=300, freq="h"))
    times[211] += pd.Timedelta(minutes=20)
    rows = ROWS.assign(time=times, l=np.where(ROWS.index == 97, "270m", "1h"))
    result = checked_match(client, parquet(rows, tmp_path / "rows.parquet"), length="l")
    assert result.parameters["resolution"] == "10m"


def test_visits_and_calendars_are_read_by_the_caller(client, tmp_path, capsys):
    visits = SPANS.rename(columns={"source": "id", "target": "room"}).drop(columns=["w", "l"])
    path = parquet(visits, tmp_path / "visits.parquet")
    assert checked_match(client, path, gamma=2, place="room", end_time="until").size
    assert "no visits or calendars (place)" in capsys.readouterr().err
    free = everyone("abcde", 30).assign(start=[0, 3, 6, 9, 12])
    assert checked_match(client, None, gamma=2, availability=free, max_per_pair="1/9").size


def test_the_columns_that_a_stream_brings_are_honoured_or_refused(client):
    stream = tm.read(ROWS, weight="w", length="l", bipartite=True)
    assert "weight" in checked_match(client, stream).pairings
    with pytest.raises(tm.InputError, match="templates is for the papers' problem"):
        tm.match(stream, algorithm="templates", scheduler=client)
    with pytest.raises(tm.InputError, match=r"has a request .* about the whole stream"):
        tm.match(tm.read(ROWS, request="l"), gamma=1, scheduler=client)


@pytest.mark.parametrize(
    "rows", [ROWS[["source", "target"]], ROWS.assign(time=ROWS["time"].where(ROWS.index != 270))]
)
def test_wishes_without_a_time_are_refused_and_not_skipped(client, tmp_path, rows):
    for data in (rows, parquet(rows, tmp_path / "wishes.parquet")):
        with pytest.raises(tm.InputError, match="A wish without a time is about the whole stream"):
            tm.match(data, gamma=1, start=0, end=9, skip_bad_rows=True, scheduler=client)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"max_per_pair": ["1/5", 3]}, "The quota 3 in max_per_pair"),
        ({"max_per_vertex": 2}, "The quota 2 in max_per_vertex"),
        ({"vertex_rules": pd.DataFrame({"id": [4], "max": [2]})}, "2 of 4 in vertex_rules"),
        ({"request": "l"}, "request"),
        ({"prefer": "fair"}, "prefer"),
        ({"keep": ROWS[:1]}, "keep"),
    ],
)
def test_what_spans_the_whole_stream_is_refused_before_a_cluster_is_sought(options, message):
    with pytest.raises(tm.InputError, match=f"{message} is about the whole stream"):
        tm.match(ROWS, gamma=1, scheduler="carrier://pigeon", **options)
