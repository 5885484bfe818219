"""Weights, rules and calendars on public data, against figures that were computed elsewhere."""

import shlex

import pytest

from tests.support.cli import run
from tests.support.data import data_file, reference_rows


@pytest.fixture
def job(row, monkeypatch):
    """The row's file and flags, in the folder that has its files."""
    monkeypatch.chdir(data_file("." if row["kind"] == "contacts" else "scheduling"))
    return row["file"], *shlex.split(row["flags"])


@pytest.mark.parametrize("row", reference_rows(table="rules.tsv"))
def test_the_candidates_are_exact_and_the_answer_verifies_and_contradicts_no_figure(
    row, job, tmp_path
):
    saved = tmp_path / "pairings.csv"
    found = run("match", *job, "--work-limit", 0.1, "--output", saved, "--json").json
    assert found["candidates"] == row["candidates"]
    assert found["total_weight"] <= row["best_bound"]
    assert found["weight_bound"] >= row["best_known"]
    assert run("verify", *job, "--pairings", saved).code == 0


@pytest.mark.parametrize(
    "row", reference_rows(lambda row: row["best_known"] == row["best_bound"], "rules.tsv")
)
def test_auto_proves_every_known_optimum(row, job):
    found = run("match", *job, "--work-limit", 20, "--json").json
    assert (found["total_weight"], found["status"]) == (row["best_known"], "optimal")


def test_visits_from_a_file_have_their_known_optimum():
    flags = ("--place", "place", "--resolution", "1h", "--gamma", 2, "--work-limit", 20, "--json")
    found = run("match", data_file("scheduling/visits.csv"), *flags).json
    figures = [found[name] for name in ("timed_edges", "candidates", "size", "status")]
    assert figures == [21_204, 17_791, 6_006, "optimal"]
