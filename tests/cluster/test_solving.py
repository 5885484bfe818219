import numpy as np
import pandas as pd
import pytest

import tempomatch as tm
from tempomatch.cluster import plan
from tests.support.cluster import checked_match, parquet
from tests.support.data import data_file
from tests.support.graphs import contacts
from tests.support.problems import brute_force, problem_of, random_triples

COLUMNS = ["source", "target", "time"]


@pytest.mark.parametrize("seed", range(40))
def test_tiny_slabs_give_a_matching_of_all_candidates_and_a_valid_bound(
    client, tmp_path, monkeypatch, seed
):
    rng = np.random.default_rng(seed)
    gamma = int(rng.choice([1, 1, 2, 3, 5]))
    delta = gamma + int(rng.choice([0, 1, 2, 6, 30]))
    triples = random_triples(rng, int(rng.integers(3, 6)), 16, rng.uniform(0.1, 0.3) ** (1 / gamma))
    problem = problem_of(triples, gamma, delta)
    path = parquet(pd.DataFrame(triples, columns=COLUMNS), tmp_path / "tiny.parquet", rows=7)
    monkeypatch.setattr(plan, "SMALL_EDGES", int(rng.choice([0, 5, 1000])))
    model, slabs = {"gamma": gamma, "delta": delta}, int(rng.integers(2, 12))
    result = tm.match(path, **model, work_limit=0.05, scheduler=client, slabs=slabs)
    tm.verify(path, result.pairings, **model)
    assert result.parameters["slabs"] > 1
    assert (result.timed_edges, result.candidates) == (len(triples), len(problem))
    assert result.size <= brute_force(problem) <= result.upper_bound


def test_a_seam_wins_back_what_joining_lost(client, tmp_path, monkeypatch):
    monkeypatch.setattr(plan, "_BORDER", (0, 0))
    rows = pd.DataFrame([(2, 3, 0), (1, 2, 1), (3, 4, 1)], columns=COLUMNS)
    result = tm.match(parquet(rows, tmp_path / "path.parquet"), delta=2, scheduler=client, slabs=2)
    assert result.pairings["source"].tolist() == [1, 3]
    assert [moment.size for moment in result.history] == [1, 2]
    assert result.notes[-1] == "Slabs solved on Dask: 2. Seams solved again: 1."


def test_short_chains_of_conflicts_across_every_cut_cost_nothing_of_the_bound(client, tmp_path):
    chains = [(2 * at, 2 * at + 1, at + step) for at in range(400) for step in range(3)]
    path = parquet(pd.DataFrame(chains, columns=COLUMNS), tmp_path / "chains.parquet")
    result = tm.match(path, delta=3, scheduler=client, slabs=4)
    assert (result.size, result.status) == (400, "optimal")


def test_a_delta_longer_than_the_stream_has_the_bound_of_its_vertices(client, tmp_path):
    path = parquet(contacts(), tmp_path / "contacts.parquet")
    assert checked_match(client, path, delta=2**62).upper_bound == 4


def test_the_same_seed_and_work_give_the_same_pairings_with_any_threads(client, tmp_path):
    path = parquet(contacts(4000, 40, 100), tmp_path / "contacts.parquet", rows=500)
    job = {"delta": 4, "work_limit": 0.1, "seed": 3, "scheduler": client, "slabs": 4}
    first, second = tm.match(path, **job), tm.match(path, **job, concurrency=2)
    assert first.status == "feasible"
    pd.testing.assert_frame_equal(first.pairings, second.pairings)


def test_a_job_that_is_within_its_gap_limit_solves_no_seam(client, tmp_path):
    path = parquet(contacts(4000, 40, 100), tmp_path / "contacts.parquet", rows=500)
    result = tm.match(path, delta=4, gap_limit=0.9, time_limit=600, scheduler=client, slabs=4)
    assert result.notes[-1].endswith("Seams solved again: 0.")


@pytest.mark.parametrize(
    ("file", "model"),
    [
        ("enron.tsv", {"resolution": 86400, "gamma": 2}),
        ("enron.tsv", {"resolution": 604800, "gamma": 2}),
        ("HighSchool2013_proximity_net.csv.gz", {"resolution": 300, "gamma": 2}),
    ],
)
def test_eight_slabs_come_within_three_in_a_thousand_of_one_process(client, file, model):
    stream = tm.read(data_file(file))
    whole = tm.match(stream, **model, work_limit=1)
    cut = tm.match(stream, **model, work_limit=1, scheduler=client, slabs=8)
    assert (cut.parameters["slabs"], cut.candidates) == (8, whole.candidates)
    assert 0.997 * whole.size <= cut.size <= whole.upper_bound


@pytest.mark.parametrize("algorithm", ["milp", "templates", "dp-vertices"])
def test_other_algorithms_solve_slabs_too(client, algorithm):
    rows = contacts(60, 4)
    result = tm.match(rows, delta=2, algorithm=algorithm, work_limit=9, scheduler=client, slabs=2)
    tm.verify(rows, result.pairings, delta=2)
    assert 0 < result.size <= tm.match(rows, delta=2).size <= result.upper_bound
